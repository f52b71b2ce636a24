\ Snake. Steer with the arrow keys, eat the stars, and press q to stop.

require random.fs

 32 constant columns ( -- n )
 16 constant rows    ( -- n )
140 constant pause   ( -- milliseconds )

\ A place is one number, which counts the squares row by row.
columns rows * constant #places ( -- n )
create board ( -- c-addr )  #places allot
: seen ( place -- char )  board + c@ ;
: put  ( char place -- )  2dup board + c!  columns /mod at-xy emit ;

\ The snake's places lie in a ring, from the tail to the head.
create ring ( -- a-addr )  #places cells allot
variable tail    ( -- a-addr )
variable head    ( -- a-addr )
variable heading ( -- a-addr )  \ holds what a step adds to a place
: segment ( n -- a-addr )  #places mod cells ring + ;
: advance ( a-addr -- )    dup @ 1+ #places mod swap ! ;
: score   ( -- n )         head @ tail @ - #places + #places mod ;
: grow    ( place -- )     head advance  dup head @ segment !  'O' swap put ;
: shrink  ( -- )           bl tail @ segment @ put  tail advance ;

: edge? ( place -- flag )
   columns /mod  1 rows 1- within  swap 1 columns 1- within  and 0= ;
: walls ( -- )  #places 0 do  i edge? if '#' else bl then  i put  loop ;
: food  ( -- )
   begin  #places random  dup seen bl <> while  drop  repeat  '*' swap put ;

: steer ( key -- )
   case
      k-up    of  columns negate  endof
      k-down  of  columns         endof
      k-left  of  -1              endof
      k-right of  1               endof
      heading @ swap
   endcase
   \ It cannot turn back on itself.
   dup heading @ + if  heading !  else  drop  then ;

\ The end of the input stops the game too.
: stop? ( -- flag )
   key? if  ekey dup steer  dup 'q' = swap 0< or  else  false  then ;

: crash? ( -- flag )  \ take a step, unless something is in the way
   head @ segment @ heading @ +
   dup seen '*' = if  grow food  false exit  then
   dup seen bl = if  grow shrink  false exit  then
   drop true ;

: .score ( -- )  0 rows at-xy ." Score: " score . ;
: set-up ( -- )
   time&date + + + + + seed !  page walls
   -1 head !  0 tail !  1 heading !  rows 2/ columns * 2 + grow  food ;

: play ( -- )
   set-up
   begin  .score  pause ms  stop? 0= while  crash? until then
   .score ."  Game over." cr ;

play
