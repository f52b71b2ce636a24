\ Turtle graphics. The origin is the centre of the canvas and y points up.
\ Headings are degrees, counter-clockwise from the x axis.
\
\ No value here needs more than 16 bits or depends on how a Forth rounds, so
\ every Forth draws the same pixels.

require pixels.fs
include support/guarded.fs
include support/private.fs

\ The heading counts 64ths of a degree, so that a heptagon closes too.
private
64 constant degree ( -- angle )

public
90 degree * constant quarter-turn ( -- angle )
quarter-turn 4 * constant full-turn ( -- angle )
variable heading ( -- a-addr )
variable pen ( -- a-addr )  \ holds true while moves draw

16384 constant unit ( -- n )
create sines ( -- a-addr )  \ unit times the sine of each degree from 0 to 90
       0 ,   286 ,   572 ,   857 ,  1143 ,  1428 ,  1713 ,  1997 ,  2280 ,  2563 ,
    2845 ,  3126 ,  3406 ,  3686 ,  3964 ,  4240 ,  4516 ,  4790 ,  5063 ,  5334 ,
    5604 ,  5872 ,  6138 ,  6402 ,  6664 ,  6924 ,  7182 ,  7438 ,  7692 ,  7943 ,
    8192 ,  8438 ,  8682 ,  8923 ,  9162 ,  9397 ,  9630 ,  9860 , 10087 , 10311 ,
   10531 , 10749 , 10963 , 11174 , 11381 , 11585 , 11786 , 11982 , 12176 , 12365 ,
   12551 , 12733 , 12911 , 13085 , 13255 , 13421 , 13583 , 13741 , 13894 , 14044 ,
   14189 , 14330 , 14466 , 14598 , 14726 , 14849 , 14968 , 15082 , 15191 , 15296 ,
   15396 , 15491 , 15582 , 15668 , 15749 , 15826 , 15897 , 15964 , 16026 , 16083 ,
   16135 , 16182 , 16225 , 16262 , 16294 , 16322 , 16344 , 16362 , 16374 , 16382 ,
   16384 ,

private
\ The sine that lies an angle beyond an entry of the table.
: between ( angle a-addr -- n )
   dup @ >r  cell+ @ r@ -
   * degree 2/ + degree /  r> + ;

public
: rising ( angle -- n )  \ the sine within the first quarter turn
   degree /mod cells sines +
   over if  between  else  nip @  then ;
: sine   ( angle -- n )
   quarter-turn /mod
   dup 1 and if  quarter-turn rot - swap  then
   swap rising
   swap 2 and if negate then ;
: stride ( -- dx dy )  heading @ quarter-turn + sine  heading @ sine ;

\ A coordinate is two cells: the nearest pixel, and then a fraction of unit.
\ A fraction of one half is the middle of that pixel.
create turtle-x ( -- a-addr )  2 cells allot
create turtle-y ( -- a-addr )  2 cells allot
: put-at  ( n coordinate -- )  >r  unit 2/ swap r> 2! ;
: nudge   ( fraction coordinate -- )
   >r  r@ cell+ @ + unit +
   dup unit 1- and r@ cell+ !
   14 rshift 1- r> +! ;
: advance ( n fraction coordinate -- )  >r  m* unit fm/mod r@ +!  r> nudge ;
: rotate  ( angle -- )  heading @ + dup full-turn u< 0= if full-turn - then  heading ! ;
: under-turtle ( -- x y )  width 2/ turtle-x @ +  height 2/ turtle-y @ - ;

: turn   ( deg -- )      360 mod 360 + 360 mod degree * rotate ;  \ add to the heading
: head   ( deg -- )      0 heading !  turn ;                  \ point the turtle
: go     ( x y -- )      turtle-y put-at  turtle-x put-at ;   \ place the turtle
: plot   ( -- )          under-turtle set ;                   \ set the pixel under the turtle

private
: stride-for ( n -- dx dy )  >r stride  r> 0< if  negate swap negate swap  then ;

public
: jump ( n -- )  dup stride >r  turtle-x advance  r> turtle-y advance ;  \ go ahead without drawing
: move ( n -- )  \ go ahead, drawing
   pen @ 0= over 0= or if  jump exit  then
   plot  dup stride-for
   rot abs 0 do  over turtle-x nudge  dup turtle-y nudge  plot  loop 2drop ;

: share-turn ( i n -- )  >r  dup 1+ full-turn r@ */  swap full-turn r> */  - rotate ;

end-library
include turtle/shapes.fs
