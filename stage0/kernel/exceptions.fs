\ catch. A throw cuts the return stack back to handler and returns from (try).

sp0 2 - equate canary-cell
: ?stack ( -- )  [ canary-cell ] literal @ [ canary ] literal - -4 ?throw ;  \ throw -4 after an underflow

: (try) ( i*x xt -- j*x 0 )  rp@ handler !  execute ?stack 0 ;

\ Until sp! the stack may be out of bounds, so only code words run. The empty
\ (do) saves the registers of a loop around the catch.
: catch ( i*x xt -- j*x 0 | i*x n )
   0 0 (do)  #inputs @ >r  handler @ >r  sp@ >r  (try)
   r> r> handler !  over if
      swap >r sp! drop r>  [ canary ] literal [ canary-cell ] literal !  r> pop-inputs
   else  r> 2drop  then  unloop ;

: abort ( i*x -- )  -1 throw ;
