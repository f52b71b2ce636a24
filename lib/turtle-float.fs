\ The turtle of turtle.fs, with its place and heading as floats. It takes the same whole numbers,
\ so the same programs run, and it can also head along any angle.

require floats.fs
require pixels.fs
include support/guarded.fs

: deg2rad ( F: r1 -- r2 )  pi f* 180e f/ ;  \ degrees as radians
: rad2deg ( F: r1 -- r2 )  180e f* pi f/ ;  \ radians as degrees

fvariable heading  ( -- addr )
fvariable turtle-x ( -- addr )
fvariable turtle-y ( -- addr )
variable pen ( -- a-addr )

: f+!    ( addr -- ) ( F: r -- )  dup f@ f+ f! ;
: ahead-by ( F: r -- )
   heading f@ deg2rad fsincos
   frot ftuck f* turtle-x f+!
   f* turtle-y f+! ;
: nearest ( addr -- n )  f@ 0.5e f+ floor  -32000e fmax 32000e fmin f>s ;
: under-turtle ( -- x y )  width 2/ turtle-x nearest +  height 2/ turtle-y nearest - ;

: fhead ( F: deg -- )  360e fmod heading f! ;  \ point the turtle along any angle
: fturn ( F: deg -- )  heading f@ f+ fhead ;   \ add any angle to the heading

: turn   ( deg -- )      s>f fturn ;
: head   ( deg -- )      s>f fhead ;
: go     ( x y -- )      s>f turtle-y f!  s>f turtle-x f! ;
: plot   ( -- )          under-turtle set ;
: jump   ( n -- )        s>f ahead-by ;
: move   ( n -- )
   pen @ 0= over 0= or if  jump exit  then
   plot  dup abs 0 do  dup 0< 1 or jump  plot  loop drop ;
: share-turn ( i n -- )  nip 360e s>f f/ fturn ;

include turtle/shapes.fs
