\ Arithmetic on floats: the points of a grid of 60 by 60 that stay in the Mandelbrot set for 100 steps, 10 times. Prints 632.
fvariable cx  fvariable cy
: step ( F: x y -- x2 y2 )  fover fover f* 2e f* cy f@ f+  frot fdup f* frot fdup f* f- cx f@ f+ fswap ;
: escaped? ( -- flag ) ( F: x y -- x y )  fover fdup f* fover fdup f* f+ 4e fswap f< ;
: inside? ( -- flag )  true 0e 0e 100 0 do  step escaped? if 0= leave then  loop  fdrop fdrop ;
: scaled ( n -- ) ( F: -- r )  s>d d>f 20e f/ ;
: points ( -- n )  0  30 -30 do  20 -40 do  i scaled cx f!  j scaled cy f!  inside? -  loop  loop ;
: main ( -- )  0  10 0 do  drop points  loop  . cr ;
main bye
