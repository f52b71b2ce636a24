\ A square spiral with a twist, and a round one.

require turtle.fs

: spiral  ( deg n -- )  1 do  i move dup turn  loop drop ;
: coil    ( n -- )      1 do  i 12 / 1+ move 15 turn  loop ;
: spirals ( -- )
   start  -32 32 0 pose  89 64 spiral  42 -42 0 pose  100 coil ;

spirals show
