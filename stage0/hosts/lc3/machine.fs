\ What the LC-3 lacks, and what the shared text needs to know of it.

: cells  ( n -- n )  ;
: chars  ( n -- n )  ;
: c@     ( c-addr -- char )  @ ;
: c!     ( char c-addr -- )  ! ;
: colon, ( -- )      [ latest @ cell + cell + @ @ ] literal , ;

\ Nothing shifts right, so bits are tested with a mask that shifts left.
: * ( n1 n2 -- n3 )
   0 >r  1 begin  over while
      2dup and if  tuck - swap rot  dup r> + >r  else  rot  then  dup + rot rot dup +
   repeat  2drop drop r> ;

: rshift ( x1 u -- x2 )
   0 >r  1 swap lshift  1 swap begin  dup while
      rot 2dup and if  rot dup r> + >r  else  rot  then  dup + rot dup +
   repeat  2drop drop r> ;

\ Calls itself with the divisor doubled, as long as that fits.
: u/mod ( u1 u2 -- rem quot )
   2dup u< if  drop 0 exit  then
   dup 0< if  - 1 exit  then
   dup >r dup + u/mod dup +  over r@ u< 0= if  swap r@ - swap 1+  then  r> drop ;
: abs ( n -- u )  dup 0< if negate then ;
: / ( n1 n2 -- quot )
   dup 0= if  [ key 5 key   - ] literal emit bye  then
   2dup xor >r  abs swap abs swap u/mod nip  r> 0< if negate then ;
