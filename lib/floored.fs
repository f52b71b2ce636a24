\ Division that rounds down, as gforth's does. Words that are compiled already keep their own.

include support/guarded.fs
include support/begin.fs

: /mod  ( n1 n2 -- rem quot )     >r s>d r> fm/mod ;  \ divide, rounding down
: /     ( n1 n2 -- quot )         /mod nip ;          \ the quotient, rounded down
: mod   ( n1 n2 -- rem )          /mod drop ;         \ the remainder, with the sign of n2
: */mod ( n1 n2 n3 -- rem quot )  >r m* r> fm/mod ;   \ n1 times n2, as a double, divided by n3 and rounded down
: */    ( n1 n2 n3 -- quot )      */mod nip ;         \ */mod with no remainder

private
\ A remainder fits in a cell, so the low cells are enough to work it out.
: remainder ( d1 n1 n2 -- rem )  {: low high n1 n2 :}  low n1 *  low high n1 n2 m*/ drop n2 *  - ;
: overshot? ( rem n -- flag )    over xor 0<  swap 0<> and ;

public
: m*/ ( d1 n1 n2 -- d2 )  \ d1 times n1, in three cells, divided by n2 and rounded down
   2over 2over remainder over overshot? >r  m*/ r> m+ ;

include support/answers.fs
true constant floored ( -- flag )
