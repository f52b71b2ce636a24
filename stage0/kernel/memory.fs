\ Memory. The machine moves whole cells, so a byte is half of one.

macro low-byte, ( reg -- )  8 w ldc,  dup dup w shl,  dup w shr, ;

code @  ( a-addr -- x )       tos tos ld,  next, end-code
code !  ( x a-addr -- )       x d pop,  x tos st,  tos popd,  next, end-code
code +! ( n a-addr -- )       x d pop,  y tos ld,  x x y add,  x tos st,  tos popd,  next, end-code
code c@ ( c-addr -- char )    tos tos ld,  tos low-byte,  next, end-code

\ Stores the cell, then puts back what its high byte covered.
code c! ( char c-addr -- )
   x d pop,  y tos one add,  z y ld,  x tos st,  z y st,  tos popd,  next,
end-code

code cell+   ( a-addr1 -- a-addr2 )  tos tos two add,  next, end-code
code cells   ( n1 -- n2 )            tos tos tos add,  next, end-code
code char+   ( c-addr1 -- c-addr2 )  tos tos one add,  next, end-code
code chars   ( n1 -- n2 )            next, end-code
code aligned ( addr -- a-addr )      next, end-code
code align   ( -- )                  next, end-code

: 2@      ( a-addr -- x1 x2 )            dup cell+ @ swap @ ;
: 2!      ( x1 x2 a-addr -- )            tuck ! cell+ ! ;
: count   ( c-addr1 -- c-addr2 u )       dup 1+ swap c@ ;
: bounds  ( addr u -- end addr )         over + swap ;  \ for do
: /string ( c-addr1 u1 n -- c-addr2 u2 ) tuck - >r + r> ;

\ Copies a cell at each step of one byte. The next step overwrites the stray
\ half, and the last stray half is put right from a copy.
code (copy) ( from to u step -- )
   z d pop,  y d pop,  x d pop,
   w z tos mul,  w w y add,  w w ld,  w pushr,
   z nz-while,  w x tos ld+,  w y tos st+,  z z one sub,  nz-repeat,
   w popr,  w y st,  tos popd,  next,
end-code

: cmove  ( from to u -- )      3 needs  1 (copy) ;
: cmove> ( from to u -- )      3 needs  dup >r 2 - tuck + >r + r> r> -1 (copy) ;
: move   ( from to u -- )      >r 2dup u< if r> cmove> else r> cmove then ;
: fill   ( c-addr u char -- )  3 needs  over if  rot tuck c!  dup 1+ rot 1- cmove  else  drop 2drop  then ;

code write-block ( block addr u -- )  y d pop,  z d pop,  z y tos write,  tos popd,  next, end-code
