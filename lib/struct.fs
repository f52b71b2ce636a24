\ gforth's structures. A type is an alignment and a size.
\
\     struct  cell% field x  cell% 2* field ends  end-struct line%

include support/guarded.fs

: naligned ( addr1 n -- addr2 )  1- tuck + swap invert and ;  \ round up to a multiple of n, a power of two
: nalign   ( addr1 n -- addr2 )  naligned ;                   \ the same

: struct ( -- align size )  1 0 ;  \ start a structure
: create-field ( align1 offset1 align size "name" -- align2 offset2 )  \ create a word whose data is the field's offset
   >r tuck naligned  create dup ,  r> +  >r max r> ;
: dofield ( -- )  does> @ + ;  \ make the word just created add its offset
: field ( align1 offset1 align size "name" -- align2 offset2 )  create-field dofield ;  \ define a word that adds the field's offset
: end-struct ( align size "name" -- )  over naligned 2constant ;  \ end it, and name its type

1 1             2constant char%   ( -- align size )  \ the type of a character
1 cells dup     2constant cell%   ( -- align size )  \ of a cell
1 cells 2 cells 2constant double% ( -- align size )  \ of a double
1 cells 8       2constant float%  ( -- align size )  \ of a float
1 cells 8       2constant dfloat% ( -- align size )  \ the same
1 cells 4       2constant sfloat% ( -- align size )  \ of a single float

: %alignment ( align size -- align )      drop ;                                \ a type's alignment
: %size      ( align size -- size )       nip ;                                 \ its size
: %align     ( align size -- )            drop here tuck swap naligned swap - allot ;  \ align here for it
: %allot     ( align size -- addr )       2dup %align  here swap allot nip ;    \ make one in the dictionary
: %allocate  ( align size -- addr ior )   nip allocate ;                        \ make one in the heap
: %alloc     ( align size -- addr )       %allocate throw ;                     \ the same, or throw
