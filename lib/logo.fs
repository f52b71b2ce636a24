\ The turtle under its Logo names.

require turtle.fs

\ This comes before the guard, under which move is the system's.
: forward ( n -- )  move ;  \ go ahead
include support/guarded.fs

: back    ( n -- )    negate forward ;  \ go backward
: left    ( deg -- )  turn ;          \ turn counter-clockwise
: right   ( deg -- )  negate turn ;   \ turn clockwise
: penup   ( -- )      false pen ! ;   \ stop drawing
: pendown ( -- )      true pen ! ;    \ draw again

: times   ( n -- limit index )  0 max 0 ;
: iterate ( -- do-sys )  postpone times postpone ?do ; immediate  \ n iterate ... loop runs n times

: bend ( step deg sign -- )
   >r begin  dup 0> while
      over forward
      dup 6 min r@ * turn  6 -
   repeat  r> drop 2drop ;
: arcl ( step deg -- )   1 bend ;  \ step and turn left 6 degrees, until deg is used up
: arcr ( step deg -- )  -1 bend ;  \ arcl to the right
