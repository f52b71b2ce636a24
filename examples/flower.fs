\ A flower on a stem, in Logo words.

require logo.fs

: leaf   ( step -- )  2 iterate  dup 90 arcr  90 right  loop drop ;
: flower ( -- )
   start  0 -76 go  20 forward  2 leaf  90 left 2 leaf 90 right  80 forward
   10 iterate  2 leaf 3 leaf  36 right  loop ;

flower show
