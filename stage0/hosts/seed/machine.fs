\ What the shared text needs to know of the seed's machine.

: cells  ( n1 -- n2 )  dup + ;
: colon, ( -- )        [ latest @ cell + cell + @ ] literal  dup @ , cell + @ , ;

\ A character is a byte, which leaves room for an image of 16 KiB beside the metacompiler.
: 255   ( -- n )            [ 0 1- 1 cell lshift dup + rshift ] literal ;
: chars ( n1 -- n2 )        ;
: c@    ( c-addr -- char )  @ 255 and ;
: c!    ( char c-addr -- )  dup 1+ @ >r  tuck !  r> swap 1+ ! ;
