\ Small words for the stacks and memory.

public
code rdrop ( -- ) ( R: x -- )  r r two add,  next, end-code compile-only  \ take away the top of the return stack
: 2nip    ( x1 x2 x3 x4 -- x3 x4 )  2swap 2drop ;              \ take away the second pair
: 2tuck   ( d1 d2 -- d2 d1 d2 )     2swap 2over ;              \ copy the top pair below the second
: under+  ( n1 x n2 -- n3 x )       rot + swap ;               \ add n2 to the third item
: umax    ( u1 u2 -- u3 )           2dup u< if swap then drop ;  \ the greater, both unsigned
: sgn     ( n -- -1 | 0 | 1 )       dup 0< swap 0> - ;         \ the sign of n
: perform ( i*x a-addr -- j*x )     @ execute ;                \ run the xt in a cell
: clearstack ( i*x -- )             depth 0 ?do drop loop ;    \ empty the stack
: 2,      ( x1 x2 -- )              , , ;                      \ append a pair, as 2! would store it
synonym w@ @   ( addr -- u )  \ fetch 16 bits
synonym uw@ @  ( addr -- u )  \ the same as w@
synonym w! !   ( x addr -- )  \ store 16 bits

: >order ( wid -- )  >r get-order r> swap 1+ set-order ;  \ search this list first

variable warnings ( -- a-addr )  \ holds a flag that nothing reads, since redefining is silent
