\ What the shared text needs to know of the seed's machine.

: cells  ( n1 -- n2 )  dup + ;
: colon, ( -- )        [ latest @ cell + cell + @ ] literal  dup @ , cell + @ , ;
