\ A sun with wavy rays.

require logo.fs

: wave ( -- )  30 left  2 iterate  1 60 arcr  1 60 arcl  loop ;
: sun  ( -- )
   start  29 2 90 pose  5 circle
   16 0 do  0 0 i 45 2 */ pose  34 jump  wave  loop ;

sun show
