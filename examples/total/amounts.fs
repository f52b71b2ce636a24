\ Reads an amount: a whole number from 0 to 2,147,483,647.

require compat.fs

: trim   ( c-addr1 u1 -- c-addr2 u2 )  -trailing bl skip ;
: whole? ( -- flag )  dpl @ 0< ;  \ the number that was just read had no point

: amount? ( c-addr u -- d flag )
   trim s>number? whole? and >r
   2dup d0< 0=  r> and ;
