\ Floats in arrays: the product of two matrices of 20 by 20, 400 times. Prints 2470.
20 constant size
: matrix ( "name" -- )  create size size * floats allot  does> ( row column -- addr ) -rot swap size * + floats + ;
matrix a  matrix b  matrix product
: fill-both ( -- )  size 0 do  size 0 do  i s>d d>f j i a f!  j s>d d>f j i b f!  loop loop ;
: element ( row column -- ) ( F: -- r )  0e  size 0 do  over i a f@  i over b f@  f* f+  loop 2drop ;
: multiply ( -- )  size 0 do  size 0 do  j i element  j i product f!  loop loop ;
: main ( -- )  fill-both  400 0 do multiply loop  7 3 product f@ f>d d. cr ;
main bye
