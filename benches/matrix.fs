\ Matrices: the product of two of 40 by 40 cells, modulo 1024, 100 times. Prints 672.
40 constant size
: matrix ( "name" -- )  create size size * cells allot  does> -rot swap size * + cells + ;
matrix a  matrix b  matrix c
: setup ( -- )  size 0 do  size 0 do  i j + 15 and j i a !  i j * 15 and j i b !  loop  loop ;
: dot ( row column -- n )  0 size 0 do  2 pick i a @  i 3 pick b @ * +  loop  nip nip 1023 and ;
: multiply ( -- )  size 0 do  size 0 do  j i dot j i c !  loop  loop ;
: trace ( -- n )  0 size 0 do  i i c @ + 1023 and  loop ;
: main ( -- )  setup  100 0 do multiply loop  trace . cr ;
main bye
