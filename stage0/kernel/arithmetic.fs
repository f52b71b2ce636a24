\ Single-cell arithmetic, logic and comparison.

 0 constant false ( -- 0 )
-1 constant true  ( -- -1 )

code +      ( n1 n2 -- n3 )  x d pop,  tos x tos add,  next, end-code
code -      ( n1 n2 -- n3 )  x d pop,  tos x tos sub,  next, end-code
code *      ( n1 n2 -- n3 )  x d pop,  tos x tos mul,  next, end-code
code 1+     ( n1 -- n2 )     tos tos one add,  next, end-code
code 1-     ( n1 -- n2 )     tos tos one sub,  next, end-code
code 2*     ( x1 -- x2 )     tos tos tos add,  next, end-code
code negate ( n1 -- n2 )     tos zero tos sub,  next, end-code
code invert ( x1 -- x2 )     tos tos not,  next, end-code
code and    ( x1 x2 -- x3 )  x d pop,  tos x tos and,  next, end-code
code or     ( x1 x2 -- x3 )  x d pop,  x x not,  tos tos not,  tos x tos nand,  next, end-code
code lshift ( x1 u -- x2 )   x d pop,  tos x tos shl,  next, end-code
code rshift ( x1 u -- x2 )   x d pop,  tos x tos shr,  next, end-code
code xor    ( x1 x2 -- x3 )
   x d pop,  y x tos nand,  x x y nand,  tos tos y nand,  tos tos x nand,  next,
end-code

\ The machine stops at a division by zero, so the words look first.
code / ( n1 n2 -- quot )
   tos nz-if,  x d pop,  tos x tos div,  next,  patch,
label zero-divisor  -10 x ldc,  ' (raise) jump,
end-code
macro ?divisor, ( -- )  zero-divisor tos jump0, ;
macro divide,   ( -- )  ?divisor,  x d pop,  y x tos div,  z y tos mul,  tos x z sub, ;
code mod  ( n1 n2 -- rem )       divide,  next, end-code
code /mod ( n1 n2 -- rem quot )  divide,  y pushd,  next, end-code

macro zero?, ( reg -- )  >r  tos zero cp,  tos #t r> cp?,  next, ;
macro flag,  ( -- )      tos zero z sub,  next, ;
code 0= ( x -- flag )      x tos cp,  x zero?, end-code
code =  ( x1 x2 -- flag )  x d pop,  x x tos sub,  x zero?, end-code
code <> ( x1 x2 -- flag )  x d pop,  x x tos sub,  tos #t cp,  tos zero x cp?,  next, end-code
code 0< ( n -- flag )      15 w ldc,  z tos w shr,  flag, end-code
code <  ( n1 n2 -- flag )  x d pop,  x tos less,  flag, end-code
code >  ( n1 n2 -- flag )  x d pop,  tos x less,  flag, end-code
code u< ( u1 u2 -- flag )  x d pop,  x tos uless,  flag, end-code

: u>      ( u1 u2 -- flag )   swap u< ;
: ?negate ( n1 n2 -- n3 )     0< if negate then ;  \ negate n1 if n2 is negative
: abs     ( n -- u )          dup ?negate ;
: min     ( n1 n2 -- n3 )     2dup > if swap then drop ;
: max     ( n1 n2 -- n3 )     2dup < if swap then drop ;
: 2/      ( x1 -- x2 )        dup 1 rshift swap $8000 and or ;

: depth ( -- n )  sp@ sp0 swap - 2/ 1- ;

\ For words that would do harm with an item missing, before any check could tell.
code needs ( n -- )  \ throw -4 unless the stack holds n items
   x popd,  x x x add,  x x d add,  sp0 y ldv,  x y x sub,  15 y ldc,  x x y shr,
   x nz-if,  -4 x ldc,  ' (raise) jump,  patch,  next,
end-code
