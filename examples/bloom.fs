\ A flower of circles, in colour. Change a number, and run it again.

require turtle.fs
require sixels.fs

: petals ( size count -- )
   dup 0 do  360 over / turn  over circle  loop  2drop ;

: bloom ( -- )
   start colour  190 hue-pace !
   6 12 petals ;

bloom show-sixel
