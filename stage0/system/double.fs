\ The Double-Number word set.

public
: 2literal  ( x1 x2 -- )         swap postpone literal postpone literal ; compiler  \ compile a push of a pair
: 2constant ( x1 x2 "name" -- )  2 needs  create , ,  does> 2@ ;  \ define a word that gives a pair
: 2variable ( "name" -- )        variable 0 , ;                   \ define a word that gives the address of a new pair
: 2rot      ( d1 d2 d3 -- d2 d3 d1 )  >r >r 2swap r> r> 2swap ;   \ bring up the third pair

: d-   ( d1 d2 -- d3 )      dnegate d+ ;                                   \ subtract d2 from d1
: m+   ( d1 n -- d2 )       s>d d+ ;                                       \ add a number to a double
: d>s  ( d -- n )           drop ;                                         \ narrow to one cell
: d2*  ( d1 -- d2 )         2dup d+ ;                                      \ twice d1
: d2/  ( d1 -- d2 )  \ half of d1, rounded down
   dup [ sign-shift ] literal lshift rot 1 rshift or  swap 2/ ;
: d0<  ( d -- flag )        nip 0< ;                                       \ is d negative?
: d0=  ( d -- flag )        or 0= ;                                        \ is d zero?
: d=   ( d1 d2 -- flag )    d- d0= ;                                       \ are the doubles equal?
: d<   ( d1 d2 -- flag )    rot 2dup = if  2drop u<  else  > nip nip  then ;   \ is d1 less than d2?
: du<  ( ud1 ud2 -- flag )  rot 2dup = if  2drop u<  else  u> nip nip  then ;  \ is ud1 less than ud2, both unsigned?
: d<>  ( d1 d2 -- flag )    d= 0= ;                                        \ do the doubles differ?
: d>   ( d1 d2 -- flag )    2swap d< ;                                     \ is d1 greater than d2?
: d<=  ( d1 d2 -- flag )    d> 0= ;                                        \ is d1 at most d2?
: d>=  ( d1 d2 -- flag )    d< 0= ;                                        \ is d1 at least d2?
: dmax ( d1 d2 -- d3 )      2over 2over d< if 2swap then 2drop ;           \ the greater double
: dmin ( d1 d2 -- d3 )      2over 2over d> if 2swap then 2drop ;           \ the lesser double
: d.r  ( d n -- )           3 needs  >r (d.) r> over - spaces type ;       \ print d at the right of n columns

private
inline ud* ( ud u -- ut )  tuck um* 2swap um* swap >r 0 d+ r> -rot ;     \ multiply to three cells
inline ut/ ( ut u -- ud )  dup >r um/mod -rot r> um/mod nip swap ;       \ divide three cells

public
: m*/ ( d1 n1 n2 -- d2 )  \ d1 times n1, in three cells, divided by n2
   2dup xor 3 pick xor >r  abs >r abs >r dabs r> ud* r> ut/  r> ?dnegate ;
