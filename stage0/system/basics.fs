\ What the other chapters are built with.

private
\ A call is half the size of a literal, and memory is what this system is short of.
0 constant 0 ( -- 0 )   1 constant 1 ( -- 1 )   2 constant 2 ( -- 2 )   -1 constant -1 ( -- -1 )
4 constant 4 ( -- 4 )

public
: compile-only ( -- )  \ make interpreting the newest word an error
   latest @ >flags dup c@ compile-only-bit or swap c! ;

: -rot   ( x1 x2 x3 -- x3 x1 x2 )  rot rot ;               \ put the top item third
: within ( x low high -- flag )    over - >r - r> u< ;     \ is x at least low and below high?
: pick   ( xu ... x0 u -- xu ... x0 xu )  \ copy the item u places down
   dup 0< stack-underflow ?throw  dup 2 + needs  cells sp@ + cell+ @ ;
: roll   ( xu ... x0 u -- ... x0 xu )  \ bring up the item u places down
   dup >r pick  sp@ dup cell+ r> 1+ cells cmove>  drop ;
: erase  ( addr u -- )    0 fill ;                                           \ set u bytes to 0
: holds  ( c-addr u -- )  begin  dup while  1- 2dup + c@ hold  repeat 2drop ;  \ put a string before the formatted text
: name>string ( nt -- c-addr u )  length-field + dup c@ tuck - swap ;  \ a word's name; a name token is its xt

private
: >value ( xt -- a-addr )  value-field + ;  \ where a constant or a value keeps its number, and a does> word its thread
: ?kind  ( xt kind -- xt )  over kind <> wrong-kind ?throw ;
: unset  ( -- )             unset-defer throw ;
: meant  ( xt | 0 -- xt2 | 0 )  \ the old word, if xt is a synonym
   dup if  dup operand-mask flag? synonym-mark = if defer@ then  then ;
: hand-to ( xt1 xt2 -- )  \ run xt2 on xt1, now or when this definition runs
   state @ if  swap postpone (['])  ,  compile,  else  execute  then ;

\ A new word's machine code is copied from an older word of its kind.
inline jump-code    ( -- addr )  ['] refill ;
inline created-code ( -- addr )  ['] current ;

public
: defer ( "name" -- )  \ define a word whose action is set later, with is
   defer-kind header  jump-code @ ,  ['] unset ,  reveal ;
: is        ( xt "name" -- )  ' defer-kind ?kind ['] defer! hand-to ; immediate  \ set a deferred word
: action-of ( "name" -- xt )  ' defer-kind ?kind ['] defer@ hand-to ; immediate  \ what a deferred word runs
