\ The stack, logic, arithmetic and memory.

-1 constant true  ( -- flag )
 0 constant false ( -- flag )
32 constant bl    ( -- char )
1 cells constant cell ( -- u )

: noop  ( -- )                       ;
: -rot  ( x1 x2 x3 -- x3 x1 x2 )     rot rot ;
: 2over ( d1 d2 -- d1 d2 d1 )        >r >r 2dup r> r> 2swap ;
: 2nip  ( d1 d2 -- d2 )              2swap 2drop ;
: pick ( xu ... x0 u -- xu ... x0 xu )
   dup begin  dup while  rot >r 1-  repeat drop
   over swap begin  dup while  r> -rot 1-  repeat drop ;
: roll ( xu ... x0 u -- ... x0 xu )
   dup begin  dup while  rot >r 1-  repeat drop
   begin  dup while  r> -rot 1-  repeat drop ;

: invert ( x1 -- x2 )         -1 swap - ;
: xor    ( x1 x2 -- x3 )      2dup and dup + - + ;
: 0<>    ( x -- flag )        0 <> ;
: 0>     ( n -- flag )        0 > ;
: u>     ( u1 u2 -- flag )    swap u< ;
: <=     ( n1 n2 -- flag )    > 0= ;
: >=     ( n1 n2 -- flag )    < 0= ;
: u<=    ( u1 u2 -- flag )    u> 0= ;
: u>=    ( u1 u2 -- flag )    u< 0= ;
: 0<=    ( n -- flag )        0> 0= ;
: 0>=    ( n -- flag )        0< 0= ;
: umin   ( u1 u2 -- u3 )      2dup u> if swap then drop ;
: within ( x low high -- flag )  over - >r - r> u< ;
: min    ( n1 n2 -- n3 )      2dup > if swap then drop ;
: max    ( n1 n2 -- n3 )      2dup < if swap then drop ;
: abs    ( n -- u )           dup 0< if negate then ;
: 2*     ( x1 -- x2 )         dup + ;
: 2/     ( x1 -- x2 )         dup 0< if  invert 1 rshift invert  else  1 rshift  then ;

\ A host may round either way. A remainder whose sign is not the divisor's shows that it rounded up.
: /mod ( n1 n2 -- rem quot )
   >r dup r@ / tuck r@ * -  dup r@ xor 0< over and if  r@ + swap 1-  else  swap  then  r> drop ;
: mod ( n1 n2 -- rem )   /mod drop ;
: /   ( n1 n2 -- quot )  /mod nip ;

\ Room for the text of strings and the like, which cannot lie in a definition that the host is compiling.
2560 constant /pool ( -- u )
align here  /pool allot  constant pool ( -- c-addr )
variable pooled ( -- a-addr )  0 pooled !
: from-pool ( u -- c-addr )
   pool pooled @ +  swap pooled +!  /pool pooled @ u< abort" the strings outgrow their room: raise /pool in hosts/standard/basics.fs" ;
256 from-pool constant pad ( -- c-addr )

\ Holds a word ( c-addr -- c-addr ) that sees the address of each byte that is stored.
variable on-store ( -- a-addr )  ' noop on-store !
: c! ( char c-addr -- )  on-store @ execute  swap 255 and swap c! ;
: c, ( char -- )         here 1 allot c! ;
: w! ( x c-addr -- )     2dup c!  swap 8 rshift swap 1+ c! ;
: uw@ ( c-addr -- u )    dup c@ swap 1+ c@ 8 lshift or ;
: 2! ( x1 x2 a-addr -- )  tuck ! cell+ ! ;
: 2@ ( a-addr -- x1 x2 )  dup cell+ @ swap @ ;
: on  ( a-addr -- )       true swap ! ;
: off ( a-addr -- )       false swap ! ;
: aligned ( addr -- a-addr )   cell 1- + cell negate and ;
: bounds  ( addr u -- end addr )  over + swap ;
: count   ( c-addr1 -- c-addr2 u )  dup 1+ swap c@ ;

\ A byte that is right already is left alone, so that the tools credit it to the line that lays it later.
: fill   ( c-addr u char -- )  -rot bounds ?do  dup i c@ <> if dup i c! then  loop drop ;
: erase  ( addr u -- )         0 fill ;
: blank  ( c-addr u -- )       bl fill ;
: cmove  ( c-addr1 c-addr2 u -- )  bounds ?do  count i c!  loop drop ;
: cmove> ( c-addr1 c-addr2 u -- )  begin  dup while  1- >r  over r@ + c@ over r@ + c!  r>  repeat  drop 2drop ;
: move   ( addr1 addr2 u -- )      >r 2dup u< if  r> cmove>  else  r> cmove  then ;

: cr      ( -- )    10 emit ;
: space   ( -- )    bl emit ;
: spaces  ( n -- )  0 max 0 ?do space loop ;
: decimal ( -- )    10 base ! ;
: hex     ( -- )    16 base ! ;
: char    ( "name" -- char )  parse-name drop c@ ;
variable warnings ( -- a-addr )
