\ Single-cell arithmetic, logic and comparison.

 0 constant false ( -- 0 )   \ no bit set
-1 constant true  ( -- -1 )  \ every bit set

code +      ( n1 n2 -- n3 )  x d pop,  tos x tos add,  next, end-code  \ add
code -      ( n1 n2 -- n3 )  x d pop,  tos x tos sub,  next, end-code  \ subtract n2 from n1
code *      ( n1 n2 -- n3 )  x d pop,  tos x tos mul,  next, end-code  \ multiply
code 1+     ( n1 -- n2 )     tos tos one add,  next, end-code          \ add 1
code 1-     ( n1 -- n2 )     tos tos one sub,  next, end-code          \ subtract 1
code 2*     ( x1 -- x2 )     tos tos tos add,  next, end-code          \ double
code negate ( n1 -- n2 )     tos zero tos sub,  next, end-code         \ change the sign
code invert ( x1 -- x2 )     tos tos not,  next, end-code              \ flip every bit
code and    ( x1 x2 -- x3 )  x d pop,  tos x tos and,  next, end-code  \ the bits set in both
code lshift ( x1 u -- x2 )   x d pop,  tos x tos shl,  next, end-code  \ shift left by u bits
code rshift ( x1 u -- x2 )   x d pop,  tos x tos shr,  next, end-code  \ shift right by u bits, with zeros coming in
code or     ( x1 x2 -- x3 )  \ the bits set in either
   x d pop,  x x not,  tos tos not,  tos x tos nand,  next,
end-code
code xor    ( x1 x2 -- x3 )  \ the bits set in just one
   x d pop,  y x tos nand,  x x y nand,  tos tos y nand,  tos tos x nand,  next,
end-code

\ The machine stops at a division by zero, so the words look first.
code / ( n1 n2 -- quot )  \ divide n1 by n2, rounding toward zero
   tos nz-if,  x d pop,  tos x tos div,  next,  patch,
label zero-divisor  division-by-zero raise,
end-code
macro ?divisor, ( -- )  zero-divisor tos jump0, ;
macro divide,   ( -- )  ?divisor,  x d pop,  y x tos div,  z y tos mul,  tos x z sub, ;
code mod  ( n1 n2 -- rem )       divide,  next, end-code            \ the remainder, with the sign of n1
code /mod ( n1 n2 -- rem quot )  divide,  y pushd,  next, end-code  \ the remainder and the quotient

macro zero?, ( reg -- )  >r  tos zero cp,  tos #t r> cp?,  next, ;
macro flag,  ( -- )      tos zero z sub,  next, ;
code 0= ( x -- flag )      x tos cp,  x zero?, end-code                   \ is x zero?
code =  ( x1 x2 -- flag )  x d pop,  x x tos sub,  x zero?, end-code      \ are they equal?
code 0< ( n -- flag )      sign-shift w ldc,  z tos w shr,  flag, end-code  \ is n negative?
code <  ( n1 n2 -- flag )  x d pop,  x tos less,  flag, end-code          \ is n1 less than n2?
code >  ( n1 n2 -- flag )  x d pop,  tos x less,  flag, end-code          \ is n1 greater than n2?
code u< ( u1 u2 -- flag )  x d pop,  x tos uless,  flag, end-code         \ is u1 less than u2, both unsigned?
code <> ( x1 x2 -- flag )  \ do they differ?
   x d pop,  x x tos sub,  tos #t cp,  tos zero x cp?,  next,
end-code

1 sign-shift lshift equate sign-bit
: u>      ( u1 u2 -- flag )  swap u< ;                               \ is u1 greater than u2, both unsigned?
: ?negate ( n1 n2 -- n3 )    0< if negate then ;                     \ negate n1 if n2 is negative
: abs     ( n -- u )         dup ?negate ;                           \ n without its sign
: min     ( n1 n2 -- n3 )    2dup > if swap then drop ;              \ the lesser
: max     ( n1 n2 -- n3 )    2dup < if swap then drop ;              \ the greater
: 2/      ( x1 -- x2 )       dup 1 rshift swap sign-bit and or ;     \ halve, rounding down

: depth ( -- n )  sp@ sp0 swap - 2/ 1- ;  \ the number of items on the stack

\ For words that would do harm with an item missing, before any check could tell.
code needs ( n -- )  \ throw unless the stack holds n items
   x popd,  x x x add,  x x d add,  sp0 y ldv,  x y x sub,  sign-shift y ldc,  x x y shr,
   x nz-if,  stack-underflow raise,  patch,  next,
end-code
