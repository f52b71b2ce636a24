\ What the reader lacks of the host contract, from the primitives that it has.

: 1+     ( n1 -- n2 )     1 + ;
: 1-     ( n1 -- n2 )     1 - ;
: negate ( n1 -- n2 )     0 swap - ;
: or     ( x1 x2 -- x3 )  over -1 swap - and + ;

: rot   ( x1 x2 x3 -- x2 x3 x1 )        >r swap r> swap ;
: nip   ( x1 x2 -- x2 )                 swap drop ;
: tuck  ( x1 x2 -- x2 x1 x2 )           swap over ;
: ?dup  ( x -- 0 | x x )                dup if dup then ;
: 2dup  ( x1 x2 -- x1 x2 x1 x2 )        over over ;
: 2drop ( x1 x2 -- )                    drop drop ;
: 2swap ( x1 x2 x3 x4 -- x3 x4 x1 x2 )  rot >r rot r> ;

: =   ( x1 x2 -- flag )  - 0= ;
: <>  ( x1 x2 -- flag )  - 0= 0= ;
: 0<  ( n -- flag )      15 rshift 0= 0= ;
: u<  ( u1 u2 -- flag )  over 15 rshift over 15 rshift - if nip else - then 0< ;
: <   ( n1 n2 -- flag )  swap $8000 + swap $8000 + u< ;
: >   ( n1 n2 -- flag )  swap < ;
: mod ( n1 n2 -- rem )   2dup / * - ;

: cells    ( n1 -- n2 )            dup + ;
: cell+    ( a-addr1 -- a-addr2 )  2 + ;
: chars    ( n1 -- n2 )            ;
: char+    ( c-addr1 -- c-addr2 )  1 + ;
: align    ( -- )                  ;
: c@       ( c-addr -- char )      @ 255 and ;
: c!       ( char c-addr -- )      swap 255 and over @ $FF00 and + swap ! ;
: +!       ( n a-addr -- )         swap over @ + swap ! ;
: ,        ( x -- )                here 2 allot ! ;
: variable ( "name" -- )           create 0 , ;
: type     ( c-addr u -- )         over + swap ?do i c@ emit loop ;
