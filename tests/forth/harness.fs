\ What `bootstrap test` loads before each test file. It needs only the kernel.
\
\     t{ 1 2 + -> 3 }t                  the code before -> must leave what follows it, floats too
\     t{ 3 . cr -> }t  prints" 3 \n"    and must have printed this; \q is a quote, and \x1B any byte
\     1 ends" text"                     the run must now end with status 1 and this text last

require harness/notes.fs
require harness/results.fs

variable t:number ( -- a-addr )
: t:number-note ( x char -- )  swap t:number !  t:number 1 cells rot t:note ;

\ Operands go before the note that they belong to.
: t:operand        ( addr u -- )   '+' t:note ;
: t:result-operands ( results -- )
   dup 0 t:cell over t:#cells @ cells t:operand
   dup 0 t:float swap t:#floats @ t:/float * t:operand ;
: t:tell ( c-addr u -- )  dup if '!' t:note else 2drop then ;

\ A test in a definition has a number, by which the tool knows whether it ever ran.
variable t:#compiled ( -- a-addr )
: t:begin   ( n -- )  >r t:unended t:tell  r> '{' t:number-note  t:start ;
: t:compile ( -- )    1 t:#compiled +!  t:#compiled @ dup ':' t:number-note  postpone literal postpone t:begin ;
: t:compare ( -- )
   t:comparison dup if  t:expected t:result-operands  t:actual t:result-operands  then  t:tell ;

: t{ ( -- )      state @ if t:compile else 0 t:begin then ; immediate
: -> ( i*x -- )  t:turn t:tell ;
: }t ( i*x -- )  t:close >r t:tell  r> if t:compare then  0 '}' t:number-note ;

: float-tolerance ( F: r -- )  t:tolerate ;  \ as the last operand of f~

: prints" ( "text" -- )         '"' parse '=' t:note ;
: ends"   ( status "text" -- )  '+' t:number-note  '"' parse '$' t:note ;

\ An exception fails its line, and the tests go on with the next.
: t:empty-stacks ( i*x -- )
   begin  depth 0 > while  drop  repeat
   t:fdepth 0 ?do  t:actual 0 t:float t:f!  loop ;
: t:tell-thrown ( i*x n -- )
   dup '+' t:number-note  -2 = if complaint 2@ else token then '?' t:note
   t:spoil t:empty-stacks  decimal  0 building !  postpone [  postpone \ ;
: t:defining? ( -- flag )  state @ building @ or ;
: run-tests ( "file" -- )
   begin
      t:defining? '/' t:number-note
      ['] interpret catch ?dup if t:tell-thrown then
   refill 0= until
   t:defining? '.' t:number-note ;

\ Helpers for tests.

: same? ( c-addr1 u1 c-addr2 u2 -- flag )  \ are the two strings equal?
   rot over = if  t:same-bytes?  else  drop 2drop false  then ;

: thrown ( "text|" -- n )  \ interpret the line up to a |, and give what that throws
   '|' parse ['] evaluate catch dup if nip nip then ;
