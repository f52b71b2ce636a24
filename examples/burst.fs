\ Rays of two lengths from the centre.

require turtle.fs

: ray   ( len -- )  12 jump  dup move  12 + negate jump ;
: burst ( -- )      start  [: 64 ray  5 turn 38 ray  -5 turn ;] 36 spin ;

burst show
