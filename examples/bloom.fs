\ A flower of circles, in colour. Change a number, and run it again.

require turtle.fs
require sixels.fs

: petals ( size count -- )
   [: dup circle ;] swap spin  drop ;

: bloom ( -- )
   start colour  190 hue-pace !
   6 12 petals ;

bloom show-sixel
