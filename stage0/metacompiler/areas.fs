\ Checks a memory map: `u claim NAME` takes u bytes from the address that NAME gives.

: broken ( -- )  s" the memory map breaks a rule: " type ;

\ A claim is a record whose two cells are its first and its last address.
variable claims ( -- list )  0 claims !
: overlaps? ( first last record -- flag )  tuck >value @ u< >r  >action @ swap u<  r> or 0= ;
: ?apart ( first last -- first last )
   claims >r begin  r> @ dup >r while
      2dup r@ overlaps? if  broken .name s"  overlaps " type  r@ >name type abort  then
   repeat  r> drop ;

: named-address ( "name" -- addr )  peek-name ' execute 16-bits ;
: claim-span ( addr u -- )
   over + 1- 16-bits
   2dup swap u< if  broken s" memory ends inside " fail  then
   ?apart claims record ;

: claim ( u "name" -- )  named-address swap claim-span ;

\ A stack lies below its base, as far as the address bit that is set within it reaches.
: claim-stack ( bit "name" -- )
   named-address  2dup and 0= if
      broken s" a stack must lie where the address bit stack-bit is set, and that bit is clear in " fail
   then
   tuck swap negate and  tuck - 2 + claim-span ;
