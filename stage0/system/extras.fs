\ Words beyond the standard that programs commonly use.

public
2 constant cell ( -- n )  \ the size of a cell

: <=     ( n1 n2 -- flag )  > 0= ;                         \ is n1 at most n2?
: >=     ( n1 n2 -- flag )  < 0= ;                         \ is n1 at least n2?
: u<=    ( u1 u2 -- flag )  u> 0= ;                        \ is u1 at most u2, both unsigned?
: u>=    ( u1 u2 -- flag )  u< 0= ;                        \ is u1 at least u2, both unsigned?
: 0<=    ( n -- flag )      1 < ;                          \ is n zero or negative?
: 0>=    ( n -- flag )      0< 0= ;                        \ is n zero or positive?
: umin   ( u1 u2 -- u3 )    2dup u> if swap then drop ;    \ the lesser, both unsigned
: nand   ( x1 x2 -- x3 )    and invert ;                   \ the bits that are not set in both
: noop   ( -- )             ;                              \ do nothing
: on     ( a-addr -- )      true swap ! ;                  \ store true
: off    ( a-addr -- )      false swap ! ;                 \ store false
: octal  ( -- )             8 base ! ;                     \ read and print numbers in base 8
: binary ( -- )             2 base ! ;                     \ read and print numbers in base 2
