\ Circles through one point.

require turtle.fs

: rose ( -- )  start  [: 6 circle ;] 12 spin ;

rose show
