\ Double-cell and mixed arithmetic. The kernel has no double literals, so each is two cells.

t{ 5 s>d -5 s>d -> 5 0 -5 -1 }t
t{ 1 2 3 4 d+ -> 4 6 }t   t{ -1 0 1 0 d+ -> 0 1 }t   t{ 5 1 0 0 d+ -> 5 1 }t   t{ $8000 0 $8001 2 d+ -> 1 3 }t
t{ $7FFF 0 1 0 d+ -> $8000 0 }t
t{ 5 0 dnegate 0 1 dnegate 0 0 dnegate -> -5 -1 0 -1 0 0 }t
t{ 5 0 -1 ?dnegate 5 0 1 ?dnegate -> -5 -1 5 0 }t   t{ -5 -1 dabs 5 1 dabs -> 5 0 5 1 }t

t{ 9 3 4 um* -> 9 12 0 }t   t{ $1234 $5678 um* -> $0060 $0626 }t   t{ $FEDC $BA98 um* -> $2AA0 $B9C3 }t
t{ $00FF $FFFF um* -> $FF01 $00FE }t   t{ $8181 $00FF um* -> $FF7F $0080 }t
t{ 3 -4 m* -3 -4 m* -3 4 m* 300 300 m* -> -12 -1 12 0 -12 -1 24464 1 }t

t{ 9 17 0 5 um/mod -> 9 2 3 }t   t{ $8001 0 2 um/mod -> 1 $4000 }t   t{ 7 0 $8000 um/mod -> 7 0 }t
t{ 0 1 3 um/mod -> 1 $5555 }t    t{ $2AA5 $B9C3 $BA98 um/mod -> 5 $FEDC }t
t{ $0067 $0626 $1234 um/mod -> 7 $5678 }t   t{ -1 -2 -1 um/mod -> -2 -1 }t   t{ -1 0 1 um/mod -> 0 -1 }t
t{ -1 254 255 um/mod -> 254 -1 }t   t{ -1 $7FFF $8000 um/mod -> $7FFF -1 }t

: in-loop ( -- i*n )  12 10 do  i i um* 3 + 7 um/mod 2drop i  loop ;
t{ in-loop -> 10 11 }t

t{ 7 0 2 sm/rem  -7 -1 2 sm/rem  7 0 -2 sm/rem  -7 -1 -2 sm/rem -> 1 3 -1 -3 1 -3 -1 3 }t
t{ 7 0 2 fm/mod  -7 -1 2 fm/mod  7 0 -2 fm/mod  -7 -1 -2 fm/mod -> 1 3 1 -4 -1 -4 -1 3 }t
t{ -6 -1 2 fm/mod  6 0 -2 fm/mod  -8 -1 5 fm/mod -> 0 -3 0 -3 2 -2 }t
t{ 300 300 7 */mod  -300 300 7 */ -> 1 12857 -12857 }t
