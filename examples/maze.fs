\ A maze, dug by a walk that turns back wherever it is stuck.
\ Change the seed for another.

require random.fs

39 constant columns ( -- n )
21 constant rows    ( -- n )
create walls ( -- c-addr )  columns rows * allot

: square  ( x y -- c-addr )  columns * + walls + ;
: wall?   ( x y -- flag )    square c@ 0<> ;
: inside? ( x y -- flag )    1 rows 1- within  swap 1 columns 1- within  and ;
: undug?  ( x y -- flag )    2dup inside? if wall? else 2drop false then ;
: open-up ( x y -- )         0 -rot square c! ;

create steps ( -- a-addr )  1 , 0 ,  0 , 1 ,  -1 , 0 ,  0 , -1 ,
: step ( x y direction -- x2 y2 )  4 mod 2* cells steps + 2@  rot + >r + r> ;

: .square ( x y -- )  2dup at-xy  wall? if ." #" else space then ;
: dig     ( x y -- )  2dup open-up .square  2 ms ;

\ The way back: the directions that the walk has taken.
create trail ( -- c-addr )  columns rows * allot
variable #trail ( -- a-addr )
: remember ( direction -- )  trail #trail @ + c!  1 #trail +! ;
: way-back ( -- direction )  -1 #trail +!  trail #trail @ + c@ 2 + ;

\ Rooms lie two squares apart, with a wall between.
: stride  ( x y direction -- x2 y2 )  dup >r step r> step ;
: advance ( x y direction -- x2 y2 )
   dup remember  dup >r step 2dup dig  r> step 2dup dig ;
: way-on? ( x y -- direction true | false )
   4 random 4 bounds do
      2dup i stride undug? if  2drop i true unloop exit  then
   loop  2drop false ;

: walk ( x y -- )
   2dup dig
   begin
      2dup way-on? if  advance  else  way-back stride  then
      #trail @ 0=
   until  2drop ;

: .walls ( -- )  rows 0 do  columns 0 do  i j .square  loop loop ;

: maze ( seed -- )
   seed !  walls columns rows * 1 fill  page .walls
   1 1 walk
   0 1 dig  columns 1- rows 2 - dig  0 rows at-xy ;

7 maze
