\ Double-cell and mixed arithmetic. The high cell is on top.

\ Long multiplication in base 256. It borrows lap for a sixth register.
code um* ( u1 u2 -- ud )  \ multiply to an unsigned double
   lap pushr,  x d ld,  y x tos mul,  y d st,
   byte-bits w ldc,  y x w shr,  z tos w shr,  x low-byte,  tos low-byte,
   lap x tos mul,  lap lap w shr,  x x z mul,  x x lap add,
   tos tos y mul,  y y z mul,  z x w shr,  y y z add,
   x low-byte,  tos tos x add,  tos tos w shr,  tos tos y add,
   lap popr,  next,
end-code

\ The machine's own division serves below 32768. Long division in base 16 does the rest: lap is the
\ remainder, the dividend's low cell turns into the quotient, and lim counts. A wide divisor and the
\ remainder first lose guess-shift bits, so that the machine can divide them. The digit that it guesses
\ may be 1 too large. The remainder is then just below 0, which shows if the guess left little over.
4 equate digit-bits
5 equate guess-shift
code um/mod ( ud u -- rem quot )  \ divide an unsigned double
   ?divisor,  y d pop,  z d ld,  sign-shift w ldc,  z z w shr,  x tos w shr,  x x z add,
   z one cp,  z x y cp?,  ' /mod z jump0,
   lap pushr,  lim pushr,  lap y cp,  16 digit-bits / lim ldc,
   lim nz-while,
      x d ld,  digit-bits w ldc,  y lap w shl,  z x w shl,  z d st,  16 digit-bits - w ldc,  z x w shr,
      x lap one shr,  lap y z add,
      guess-shift w ldc,  y tos w shr,  w w one add,  z y w shr,  y tos z cp?,  x lap z cp?,
      z x y div,  y y z mul,  x x y sub,  y z tos mul,  lap lap y sub,
      digit-bits guess-shift + w ldc,  x x w shr,  sign-shift w ldc,  w lap w shr,  y zero cp,  y w x cp?,
      z z y sub,  y y tos mul,  lap lap y add,  x d ld,  x x z add,  x d st,  lim lim one sub,
   nz-repeat,
   tos d ld,  lap d st,  lim popr,  lap popr,  next,
end-code

: s>d      ( n -- d )       dup 0< ;                                         \ widen to a double
: d+       ( d1 d2 -- d3 )  rot + >r  over + tuck u> r> swap - ;             \ add doubles
: dnegate  ( d1 -- d2 )     invert swap negate tuck 0= - ;                   \ change the sign of a double
: ?dnegate ( d1 n -- d2 )   0< if dnegate then ;                             \ negate d1 if n is negative
: dabs     ( d -- ud )      dup ?dnegate ;                                   \ d without its sign
: m*       ( n1 n2 -- d )   2dup xor >r  abs swap abs um*  r> ?dnegate ;     \ multiply to a double
: sm/rem   ( d n -- rem quot )  \ divide a double, rounding toward zero
   2dup xor >r  over >r  abs >r dabs r> um/mod  swap r> ?negate  swap r> ?negate ;
: fm/mod   ( d n -- rem quot )  \ divide a double, rounding down
   dup >r sm/rem  over dup r@ xor 0< and if  1- swap r@ + swap  then  r> drop ;
: */mod    ( n1 n2 n3 -- rem quot )  >r m* r> sm/rem ;  \ n1 times n2, as a double, divided by n3
: */       ( n1 n2 n3 -- quot )      */mod nip ;        \ n1 times n2, divided by n3, with no overflow in between
