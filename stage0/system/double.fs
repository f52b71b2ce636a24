\ The Double-Number word set, and numbers with a point after them.

public
: 2literal  ( x1 x2 -- )         swap postpone literal postpone literal ; compiler
: 2constant ( x1 x2 "name" -- )  2 needs  create , ,  does> 2@ ;
: 2variable ( "name" -- )        create 0 , 0 , ;
: 2rot      ( d1 d2 d3 -- d2 d3 d1 )  >r >r 2swap r> r> 2swap ;

: d-   ( d1 d2 -- d3 )    dnegate d+ ;
: m+   ( d1 n -- d2 )     s>d d+ ;
: d>s  ( d -- n )         drop ;
: d2*  ( d1 -- d2 )       2dup d+ ;
: d2/  ( d1 -- d2 )       dup 15 lshift rot 1 rshift or  swap 2/ ;
: d0<  ( d -- flag )      nip 0< ;
: d0=  ( d -- flag )      or 0= ;
: d=   ( d1 d2 -- flag )  rot = -rot = and ;
: d<   ( d1 d2 -- flag )  rot 2dup = if  2drop u<  else  > nip nip  then ;
: du<  ( ud1 ud2 -- flag )  rot 2dup = if  2drop u<  else  u> nip nip  then ;
: d<>  ( d1 d2 -- flag )  d= 0= ;
: d>   ( d1 d2 -- flag )  2swap d< ;
: d<=  ( d1 d2 -- flag )  d> 0= ;
: d>=  ( d1 d2 -- flag )  d< 0= ;
: dmax ( d1 d2 -- d3 )    2over 2over d< if 2swap then 2drop ;
: dmin ( d1 d2 -- d3 )    2over 2over d> if 2swap then 2drop ;
: d.r  ( d n -- )         3 needs  >r (d.) r> over - spaces type ;

private
: ud*  ( ud u -- ut )  tuck um* 2swap um* swap >r 0 d+ r> -rot ;
: ut/  ( ut u -- ud )  dup >r um/mod -rot r> um/mod nip swap ;

public
: m*/ ( d1 n1 n2 -- d2 )  2dup xor 3 pick xor >r  abs >r abs >r dabs r> ud* r> ut/  r> ?dnegate ;

private
: (number,) ( c-addr u -- i*x )
   2dup character? if single exit then
   (number) '.' prefix? >r  -13 ?throw drop
   r> if  state @ if postpone 2literal then  else  drop ?literal  then ;
' (number,) is number
