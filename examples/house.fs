\ A house with a door and a window.

require logo.fs

: box ( width height -- )
   2 iterate  dup forward 90 right  over forward 90 right  loop 2drop ;
: house ( -- )
   start  -40 -65 go  80 70 box
   70 forward  30 right 80 forward  120 right 80 forward
   -28 -65 90 pose  20 40 box
   6 -35 go  22 22 box  6 -35 go  11 22 box  6 -35 go  22 11 box
   145 4 155 hline ;

house show
