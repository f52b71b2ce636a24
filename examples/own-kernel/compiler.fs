\ Definitions made by the running kernel. They lie beyond the largest image.

variable dp ( -- addr )  capacity here 2 - t!
: here  ( -- addr )  dp @ ;
: allot ( n -- )     dp +! ;
: ,     ( x -- )     here !  2 allot ;
: c,    ( char -- )  here c!  1 allot ;
: string, ( c-addr u -- )  dup c,  begin dup while step c, repeat  2drop ;

\ A call is four bytes that never vary, and an address. Copy those of this one.
: model ( -- )  here ;
: compile, ( xt -- )  ['] model @ ,  ['] model 2 + @ ,  , ;
: literal, ( x -- )   ['] (lit) compile,  , ;

variable state ( -- addr )
: header ( "name" -- header )  here  latest @ ,  0 c,  parse-name string, ;
: : ( "name" -- header )  header  1 state ! ;
: ; ( header -- )         ['] exit compile,  latest !  0 state ! ; immediate

: immediate? ( header -- flag )  flags-field + c@ ;
: run-or-compile ( i*x header -- j*x )
   dup immediate? 0= state @ and if  >code compile,  else  run-word  then ;
: push-or-compile ( c-addr u -- | n )  number  state @ if literal, then ;
t' run-or-compile is use-word
t' push-or-compile is use-other

: ( ( "text" -- )  ')' parse 2drop ; immediate
: \ ( "text" -- )  #line @ >in ! ; immediate
