\ The rest of what the assembler and these chapters ask of a host.

: chars ( n1 -- n2 )            ;
: char+ ( c-addr1 -- c-addr2 )  1+ ;
: cell+ ( addr1 -- addr2 )      2 + ;
: ' ( "name" -- xt )  parse-name 2dup find-name ?dup if  nip nip >code  else  unknown  then ;

\ What a word finds on the return stack is the jump that called it. Its data lies just after that.
: after-jump ( addr1 -- addr2 )  4 + ;
: (create)   ( -- addr )  r> after-jump ;
: (constant) ( -- x )     r> after-jump @ ;
: create   ( "name" -- )    header latest !  ['] (create) compile, ;
: variable ( "name" -- )    create 0 , ;
: constant ( x "name" -- )  header latest !  ['] (constant) compile,  , ;

: (abort") ( flag -- )  r@ after-jump count  rot if fail then  nip 1+ r> + >r ;
: abort" ( "text" -- )  ['] (abort") compile,  '"' parse string, ; immediate

: (s")  ( -- c-addr u )  r@ after-jump count  dup 1+ r> + >r ;
: s"    ( "text" -- )    ['] (s") compile,  '"' parse string, ; immediate
: abort ( -- )           0 0 fail ;
