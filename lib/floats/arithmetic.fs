\ Arithmetic, comparison and conversion. docs/image-format.md lists the services.

private
\ What a service does, in few instructions. With the READ just after the WRITE, the host need not stop the machine.
code ask ( i*x u -- x )  \ send u bytes of the stack; the reply lands on the last cell of those, and the next
   hosted x ldv,  x x ld,  x nz-if,
      x d tos add,  x x two sub,  y two two add,
      #t d tos write,  #t x y read,
      tos x pop,  d x cp,  next,
   patch,  -21 x ldc,  ' (raise) jump,
end-code

include ../support/service-numbers.fs
unary-request       constant on-one     ( -- n )
binary-request      constant on-two     ( -- n )
compare-request     constant ordering   ( -- n )
from-double-request constant converting ( -- n )
to-double-request   constant fixing     ( -- n )
narrow-request      constant narrowing  ( -- n )
widen-request       constant widening   ( -- n )

: whole-part  ( x addr -- d )  fixing [ 2 cells ] literal ask ;
: ask-two     ( x1 x2 n -- )   [ 3 cells ] literal ask drop ;
: from-double ( d addr -- )    converting [ 4 cells ] literal ask drop ;

\ The host knows an operation by its place among those with as many operands.
: monadic ( n "name" -- n+1 )
   create dup c, 1+
   does> 1 peek swap c@ on-one [ 3 cells ] literal ask drop ;
: dyadic ( n "name" -- n+1 )
   create dup c, 1+
   does> 2 take swap c@ on-two [ 3 cells ] literal ask drop  lend drop ;

public
0
monadic fsqrt   ( F: r1 -- r2 )  \ the square root
monadic fexp    ( F: r1 -- r2 )  \ e to the power r1
monadic fexpm1  ( F: r1 -- r2 )  \ e to the power r1, less 1
monadic fln     ( F: r1 -- r2 )  \ the natural logarithm
monadic flnp1   ( F: r1 -- r2 )  \ the natural logarithm of r1 + 1
monadic flog    ( F: r1 -- r2 )  \ the logarithm to base 10
monadic falog   ( F: r1 -- r2 )  \ 10 to the power r1
monadic fsin    ( F: r1 -- r2 )  \ the sine of an angle in radians
monadic fcos    ( F: r1 -- r2 )  \ the cosine
monadic ftan    ( F: r1 -- r2 )  \ the tangent
monadic fasin   ( F: r1 -- r2 )  \ the angle with that sine
monadic facos   ( F: r1 -- r2 )  \ the angle with that cosine
monadic fatan   ( F: r1 -- r2 )  \ the angle with that tangent
monadic fsinh   ( F: r1 -- r2 )  \ the hyperbolic sine
monadic fcosh   ( F: r1 -- r2 )  \ the hyperbolic cosine
monadic ftanh   ( F: r1 -- r2 )  \ the hyperbolic tangent
monadic fasinh  ( F: r1 -- r2 )  \ the inverse of fsinh
monadic facosh  ( F: r1 -- r2 )  \ the inverse of fcosh
monadic fatanh  ( F: r1 -- r2 )  \ the inverse of ftanh
monadic floor   ( F: r1 -- r2 )  \ round down
monadic fround  ( F: r1 -- r2 )  \ round to the nearest integer, and a half to the even one
monadic ftrunc  ( F: r1 -- r2 )  \ round toward zero
monadic fnegate ( F: r1 -- r2 )  \ change the sign
monadic fabs    ( F: r1 -- r2 )  \ drop the sign
drop

0
dyadic f+     ( F: r1 r2 -- r3 )  \ add
dyadic f-     ( F: r1 r2 -- r3 )  \ subtract r2 from r1
dyadic f*     ( F: r1 r2 -- r3 )  \ multiply
dyadic f/     ( F: r1 r2 -- r3 )  \ divide r1 by r2
dyadic f**    ( F: r1 r2 -- r3 )  \ r1 to the power r2
dyadic fatan2 ( F: r1 r2 -- r3 )  \ the angle of the point whose y is r1 and whose x is r2
dyadic fmin   ( F: r1 r2 -- r3 )  \ the lesser
dyadic fmax   ( F: r1 r2 -- r3 )  \ the greater
dyadic fmod   ( F: r1 r2 -- r3 )  \ what is left of r1 after a whole number of r2, with the sign of r1
drop

: fsincos ( F: r1 -- r2 r3 )  fdup fsin fswap fcos ;  \ the sine and the cosine

: d>f ( d -- ) ( F: -- r )     2 needs  give from-double ;      \ convert a double
: s>f ( n -- ) ( F: -- r )     s>d d>f ;                        \ convert a number
: f>d ( -- d ) ( F: r -- )     0  1 take whole-part ;           \ the whole part, as a double, signed or unsigned
: sf@ ( addr -- ) ( F: -- r )  give widening ask-two ;          \ fetch a single float
: sf! ( addr -- ) ( F: r -- )  1 take swap narrowing ask-two ;  \ store a single float

private
\ -1, 0 or 1 as r1 is less than, equal to or greater than r2, and 2 if either is no number.
: compared ( -- n ) ( F: r1 r2 -- )  2 take ordering [ 2 cells ] literal ask ;
: fzero    ( F: -- r )               lend float erase ;

public
: f<  ( -- flag ) ( F: r1 r2 -- )  compared 0< ;    \ is r1 less than r2?
: f=  ( -- flag ) ( F: r1 r2 -- )  compared 0= ;    \ are the floats equal?
: f>  ( -- flag ) ( F: r1 r2 -- )  compared 1 = ;   \ is r1 greater than r2?
: f<> ( -- flag ) ( F: r1 r2 -- )  f= 0= ;          \ do the floats differ?
: f<= ( -- flag ) ( F: r1 r2 -- )  compared 1 < ;   \ is r1 at most r2?
: f>= ( -- flag ) ( F: r1 r2 -- )  compared 2 u< ;  \ is r1 at least r2?
: f0< ( -- flag ) ( F: r -- )      fzero f< ;       \ is r negative?
: f0= ( -- flag ) ( F: r -- )      fzero f= ;       \ is r zero?
: f0> ( -- flag ) ( F: r -- )      fzero f> ;       \ is r positive?

\ The high cell must be 0, or else the sign of a number that is negative both as a float and as a cell.
-43 equate float-out-of-range
: f>s ( -- n ) ( F: r -- )  \ the whole part, signed or unsigned
   0 copy f0< >r  f>d
   over 0< r> and  over <> and [ float-out-of-range ] literal ?throw ;

private
: same-bits?   ( addr -- flag )         dup float+ float tuck compare 0= ;
: sum-of-sizes ( addr -- ) ( F: -- r )  dup spare-f@ fabs  float+ spare-f@ fabs f+ ;

public
: f~ ( -- flag ) ( F: r1 r2 r3 -- )  \ are r1 and r2 within r3, or for 0 the same bits, or relatively within -r3?
   0 copy f0= if  3 take same-bits? exit  then
   0 copy f0< if  fabs 3 peek sum-of-sizes f*  then
   frot frot f- fabs f> ;

: f2* ( F: r1 -- r2 )  0 copy f+ ;                      \ twice r1
: f2/ ( F: r1 -- r2 )  2 0 lend from-double f/ ;        \ half of r1
: 1/f ( F: r1 -- r2 )  1 0 lend from-double fswap f/ ;  \ the reciprocal
