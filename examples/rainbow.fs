\ A six-sided spiral in colour, for a terminal that shows sixels.

require turtle.fs
require sixels.fs

: rainbow ( -- )  start colour  200 hue-pace !  78 1 do  i move 59 turn  loop ;

rainbow show-sixel
