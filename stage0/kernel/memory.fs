\ Memory. The machine moves whole cells, so a byte is half of one.

8 equate byte-bits
macro low-byte, ( reg -- )  byte-bits w ldc,  dup dup w shl,  dup w shr, ;

code @  ( a-addr -- x )     tos tos ld,  next, end-code                     \ fetch the number at an address
code !  ( x a-addr -- )     x d pop,  x tos st,  tos popd,  next, end-code  \ store x at an address
code c@ ( c-addr -- char )  tos tos ld,  tos low-byte,  next, end-code      \ fetch a byte
code +! ( n a-addr -- )  \ add n to a cell
   x d pop,  y tos ld,  x x y add,  x tos st,  tos popd,  next,
end-code

\ Stores the cell, then puts back what its high byte covered.
code c! ( char c-addr -- )  \ store a byte
   x d pop,  y tos one add,  z y ld,  x tos st,  z y st,  tos popd,  next,
end-code

code cell+   ( a-addr1 -- a-addr2 )  tos tos two add,  next, end-code  \ the address of the next cell
code cells   ( n1 -- n2 )            tos tos tos add,  next, end-code  \ the size of n1 cells
code char+   ( c-addr1 -- c-addr2 )  tos tos one add,  next, end-code  \ the address of the next character
code chars   ( n1 -- n2 )            next, end-code                    \ the size of n1 characters
code aligned ( addr -- a-addr )      next, end-code                    \ the same address: any will hold a cell
code align   ( -- )                  next, end-code                    \ nothing: any address will hold a cell

: 2@      ( a-addr -- x1 x2 )             dup cell+ @ swap @ ;  \ fetch a pair
: 2!      ( x1 x2 a-addr -- )             tuck ! cell+ ! ;      \ store a pair, x2 first
: count   ( c-addr1 -- c-addr2 u )        dup 1+ swap c@ ;      \ the text of a counted string
: bounds  ( addr u -- end addr )          over + swap ;         \ the limit and the index for a loop over u bytes
: /string ( c-addr1 u1 n -- c-addr2 u2 )  tuck - >r + r> ;      \ leave out the first n characters

\ Copies a cell at each step of one byte. The next step overwrites the stray
\ half, and the last stray half is put right from a copy.
code (copy) ( from to u step -- )  \ copy u bytes upward or downward
   z d pop,  y d pop,  x d pop,
   w z tos mul,  w w y add,  w w ld,  w pushr,
   z nz-while,  w x tos ld+,  w y tos st+,  z z one sub,  nz-repeat,
   w popr,  w y st,  tos popd,  next,
end-code

: cmove  ( from to u -- )  3 needs  1 (copy) ;                               \ copy bytes, the lowest first
: cmove> ( from to u -- )  3 needs  dup >r 2 - tuck + >r + r> r> -1 (copy) ;  \ copy bytes, the highest first
: move   ( from to u -- )  >r 2dup u< if r> cmove> else r> cmove then ;      \ copy bytes, which may overlap
: fill   ( c-addr u char -- )  \ set u bytes to char
   3 needs  over if  rot tuck c!  dup 1+ rot 1- cmove  else  drop 2drop  then ;

code write-block ( block addr u -- )  \ replace a block with u bytes: the machine's WRITE
   y d pop,  z d pop,  z y tos write,  tos popd,  next,
end-code
