\ The outer interpreter.

: prefix? ( c-addr u char -- c-addr2 u2 flag )  \ step over char if the text starts with it
   >r over c@ r> = over and if 1 /string true else false then ;
: radix ( c-addr u -- c-addr2 u2 )  \ step over a $, # or %, and set base by it
   '$' prefix? if hex exit then  '#' prefix? if decimal exit then  '%' prefix? if 2 base ! then ;

: (number) ( c-addr u -- d c-addr2 u2 )  \ take a prefix, a sign and digits; throw if there is no digit
   base @ >r  radix '-' prefix? >r  dup >r  0 0 2swap >number
   dup r> = r> r> base ! swap undefined-word ?throw  >r 2swap r> ?dnegate 2swap ;
: character? ( c-addr u -- flag )  3 = over c@ ''' = and swap 2 + c@ ''' = and ;  \ is it like 'c'?
: ?literal   ( x -- x | )          state @ if postpone literal then ;             \ compile x if compiling
: single ( c-addr u -- x | )  \ the kernel's number
   2dup character? if  drop 1+ c@  else  (number) undefined-word ?throw 2drop  then  ?literal ;

defer number   ( c-addr u -- i*x )  \ deal with a name that is no word
defer run-word ( i*x xt -- j*x )    \ how the interpreter executes
' single is number
' execute is run-word

: use-word ( i*x xt -- j*x )  \ compile a word or run it, as the state has it
   state @ if  dup immediate? 0= if compile, exit then
   else  dup compile-only-bit flag? compile-only-word ?throw  then  run-word ?stack ;
: interpret ( i*x -- j*x )  \ interpret the rest of the line
   begin  parse-name dup while
      2dup find-name ?dup if nip nip use-word else number then
   repeat 2drop ;
: evaluate ( i*x c-addr u -- j*x )  2 needs  -1 push-input set-source interpret pop-input ;  \ interpret a string

: quit ( -- )  \ empty the return stack, and interpret the console to its end
   rp0 rp!  0 handler !  0 pop-inputs  postpone [
   begin refill while interpret repeat  building @ unexpected-end ?throw  bye ;

: environment? ( c-addr u -- false )  2drop false ;  \ answer a question about the system, which the kernel cannot
