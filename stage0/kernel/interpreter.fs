\ The outer interpreter.

: prefix? ( c-addr u char -- c-addr2 u2 flag )  \ step over char if the text starts with it
   >r over c@ r> = over and if 1 /string true else false then ;
: radix ( c-addr u -- c-addr2 u2 )
   '$' prefix? if hex exit then  '#' prefix? if decimal exit then  '%' prefix? if 2 base ! then ;

\ Throws -13 unless the text holds a digit.
: (number) ( c-addr u -- d c-addr2 u2 )
   base @ >r  radix '-' prefix? >r  dup >r  0 0 2swap >number
   dup r> = r> r> base ! swap -13 ?throw  >r 2swap r> ?dnegate 2swap ;
: character? ( c-addr u -- flag )  3 = over c@ 39 = and swap 2 + c@ 39 = and ;
: ?literal   ( x -- x | )          state @ if postpone literal then ;
: single ( c-addr u -- x | )
   2dup character? if  drop 1+ c@  else  (number) -13 ?throw 2drop  then  ?literal ;

defer number   ( c-addr u -- i*x )  \ deal with a name that is no word
defer run-word ( i*x xt -- j*x )    \ how the interpreter executes
' single is number
' execute is run-word

: use-word ( i*x xt -- j*x )
   state @ if  dup immediate? 0= if compile, exit then
   else  dup [ compile-only-bit ] literal flag? -14 ?throw  then  run-word ?stack ;
: interpret ( i*x -- j*x )  \ the rest of the input line
   begin  parse-name dup while
      2dup find-name ?dup if nip nip use-word else number then
   repeat 2drop ;
: evaluate ( i*x c-addr u -- j*x )  2 needs  -1 push-input set-source interpret pop-input ;

: quit ( -- )
   rp0 rp!  0 handler !  0 pop-inputs  postpone [
   begin refill while interpret repeat  building @ -39 ?throw  bye ;

: environment? ( c-addr u -- false )  2drop false ;
