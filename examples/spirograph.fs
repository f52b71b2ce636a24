\ Loops that wander round the centre until the path closes.

require turtle.fs

: petal      ( -- )  2 12 12 arc  12 2 8 arc ;
: spirograph ( -- )  start  58 -8 8 pose  9 0 do petal loop ;

spirograph show
