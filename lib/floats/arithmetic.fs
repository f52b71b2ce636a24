\ Arithmetic, comparison and conversion. docs/image-format.md lists the services.

private
include ../support/service-numbers.fs
2 0 unary-request       service on-one      ( addr operation -- )
2 0 binary-request      service on-two      ( addr operation -- )
1 1 compare-request     service ordering    ( addr -- n )
3 0 from-double-request service from-double ( d addr -- )
1 2 to-double-request   service to-double   ( addr -- d )
2 0 narrow-request      service narrow      ( addr1 addr2 -- )
2 0 widen-request       service widen       ( addr1 addr2 -- )

\ The host knows an operation by its place among those with as many operands.
: operation ( n #operands "name" -- n+1 #operands )
   create 2dup c, c,  swap 1+ swap
   does> count tuck peek  swap c@
   rot 1 = if  on-one  else  on-two fdrop  then ;

public
0 1
operation fsqrt   ( F: r1 -- r2 )  \ the square root
operation fexp    ( F: r1 -- r2 )  \ e to the power r1
operation fexpm1  ( F: r1 -- r2 )  \ e to the power r1, less 1
operation fln     ( F: r1 -- r2 )  \ the natural logarithm
operation flnp1   ( F: r1 -- r2 )  \ the natural logarithm of r1 + 1
operation flog    ( F: r1 -- r2 )  \ the logarithm to base 10
operation falog   ( F: r1 -- r2 )  \ 10 to the power r1
operation fsin    ( F: r1 -- r2 )  \ the sine of an angle in radians
operation fcos    ( F: r1 -- r2 )  \ the cosine
operation ftan    ( F: r1 -- r2 )  \ the tangent
operation fasin   ( F: r1 -- r2 )  \ the angle with that sine
operation facos   ( F: r1 -- r2 )  \ the angle with that cosine
operation fatan   ( F: r1 -- r2 )  \ the angle with that tangent
operation fsinh   ( F: r1 -- r2 )  \ the hyperbolic sine
operation fcosh   ( F: r1 -- r2 )  \ the hyperbolic cosine
operation ftanh   ( F: r1 -- r2 )  \ the hyperbolic tangent
operation fasinh  ( F: r1 -- r2 )  \ the inverse of fsinh
operation facosh  ( F: r1 -- r2 )  \ the inverse of fcosh
operation fatanh  ( F: r1 -- r2 )  \ the inverse of ftanh
operation floor   ( F: r1 -- r2 )  \ round down
operation fround  ( F: r1 -- r2 )  \ round to the nearest integer, and a half to the even one
operation ftrunc  ( F: r1 -- r2 )  \ round toward zero
operation fnegate ( F: r1 -- r2 )  \ change the sign
operation fabs    ( F: r1 -- r2 )  \ drop the sign
2drop

0 2
operation f+     ( F: r1 r2 -- r3 )  \ add
operation f-     ( F: r1 r2 -- r3 )  \ subtract r2 from r1
operation f*     ( F: r1 r2 -- r3 )  \ multiply
operation f/     ( F: r1 r2 -- r3 )  \ divide r1 by r2
operation f**    ( F: r1 r2 -- r3 )  \ r1 to the power r2
operation fatan2 ( F: r1 r2 -- r3 )  \ the angle of the point whose y is r1 and whose x is r2
operation fmin   ( F: r1 r2 -- r3 )  \ the lesser
operation fmax   ( F: r1 r2 -- r3 )  \ the greater
operation fmod   ( F: r1 r2 -- r3 )  \ what is left of r1 after a whole number of r2, with the sign of r1
2drop

: fsincos ( F: r1 -- r2 r3 )  fdup fsin fswap fcos ;  \ the sine and the cosine

: d>f ( d -- ) ( F: -- r )     2 needs  give from-double ;  \ convert a double
: s>f ( n -- ) ( F: -- r )     s>d d>f ;                    \ convert a number
: f>d ( -- d ) ( F: r -- )     1 take to-double ;           \ the whole part, as a double, signed or unsigned
: sf@ ( addr -- ) ( F: -- r )  give widen ;                 \ fetch a single float
: sf! ( addr -- ) ( F: r -- )  1 take swap narrow ;         \ store a single float

private
\ -1, 0 or 1 as r1 is less than, equal to or greater than r2, and 2 if either is no number.
: compared ( -- n ) ( F: r1 r2 -- )  2 take ordering ;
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
