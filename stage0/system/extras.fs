\ Words beyond the standard that programs commonly use.

public
2 constant cell ( -- n )  \ the size of a cell

: <=     ( n1 n2 -- flag )  > 0= ;
: >=     ( n1 n2 -- flag )  < 0= ;
: u<=    ( u1 u2 -- flag )  u> 0= ;
: u>=    ( u1 u2 -- flag )  u< 0= ;
: 0<=    ( n -- flag )      1 < ;
: 0>=    ( n -- flag )      -1 > ;
: umin   ( u1 u2 -- u3 )    2dup u> if swap then drop ;
: nand   ( x1 x2 -- x3 )    and invert ;
: noop   ( -- )             ;
: on     ( a-addr -- )      true swap ! ;   \ store true
: off    ( a-addr -- )      false swap ! ;  \ store false
: octal  ( -- )             8 base ! ;
: binary ( -- )             2 base ! ;

: tail-recurse ( -- )  postpone (again) this @ 4 + , ; compiler  \ jump to the start of this definition
