\ What the other chapters are built with.

private
\ A call is half the size of a literal, and memory is what this system is short of.
0 constant 0 ( -- 0 )   1 constant 1 ( -- 1 )   2 constant 2 ( -- 2 )   -1 constant -1 ( -- -1 )

\ These repeat stage0/metacompiler/dictionary.fs, of which the kernel keeps no names.
  8 constant constant-kind ( -- bits )
 12 constant created-kind  ( -- bits )
 20 constant defer-kind    ( -- bits )
 24 constant value-kind    ( -- bits )
 28 constant fused-kind    ( -- bits )
  4 constant colon-kind    ( -- bits )
 32 constant number-operand    ( -- bits )
 96 constant branch-operand    ( -- bits )
128 constant string-operand    ( -- bits )
160 constant quotation-operand ( -- bits )
192 constant data-operand      ( -- bits )

public
: compile-only ( -- )  latest @ >flags dup c@ 2 or swap c! ;  \ make interpreting the newest word throw -14

: -rot   ( x1 x2 x3 -- x3 x1 x2 )  rot rot ;
: within ( x low high -- flag )    over - >r - r> u< ;
: pick   ( xu ... x0 u -- xu ... x0 xu )  dup 0< -4 ?throw  dup 2 + needs  cells sp@ + cell+ @ ;
: roll   ( xu ... x0 u -- ... x0 xu )
   dup >r pick  sp@ dup cell+ r> 1+ cells cmove>  drop ;
: erase  ( addr u -- )  0 fill ;
: holds  ( c-addr u -- )  begin  dup while  1- 2dup + c@ hold  repeat 2drop ;
: name>string ( nt -- c-addr u )  4 - dup c@ tuck - swap ;  \ a name token is the word's xt

private
: >value ( xt -- a-addr )  6 + ;
: ?kind  ( xt kind -- xt )  over kind <> -32 ?throw ;
: unset  ( -- )             -257 throw ;
: hand-to ( xt1 xt2 -- )    state @ if  swap postpone (['])  ,  compile,  else  execute  then ;

public
: defer     ( "name" -- )     defer-kind header  ['] refill 2 bytes,  ['] unset ,  reveal ;
: is        ( xt "name" -- )  ' defer-kind ?kind ['] defer! hand-to ; immediate
: action-of ( "name" -- xt )  ' defer-kind ?kind ['] defer@ hand-to ; immediate
