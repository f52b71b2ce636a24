\ A grid: Conway's Life on a torus of 64 by 64 cells, 400 generations. Prints 266.
64 constant side
side side * constant area
create world  area allot
create next-world  area allot
: at ( x y -- alive )  side 1- and side *  swap side 1- and +  world + c@ ;
: row ( x y -- n )  over 1- over at >r  2dup at >r  swap 1+ swap at  r> + r> + ;
: around ( x y -- n )  2dup 1- row >r  2dup row >r  1+ row  r> + r> + ;
: fate ( x y -- alive )  2dup around  dup 3 = if  drop 2drop 1  else  4 = -rot at and  then ;
: generation ( -- )  side 0 do  side 0 do  i j fate  j side * i + next-world + c!  loop  loop  next-world world area move ;
: sow ( -- )  1 area 0 do  29 * 7 + 1021 mod  dup 3 mod 0= 1 and world i + c!  loop drop ;
: population ( -- n )  0 area 0 do  world i + c@ +  loop ;
: main ( -- )  sow  400 0 do generation loop  population . cr ;
main bye
