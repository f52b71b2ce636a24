\ Polygons of 3 to 12 sides that share one side.

require turtle.fs

: polygons ( -- )  start  13 3 do  18 -68 0 pose  36 i polygon  loop ;

polygons show
