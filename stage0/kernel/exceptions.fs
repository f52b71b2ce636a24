\ catch. A throw cuts the return stack back to handler and returns from (try).

sp0 2 - equate canary-cell
: ?stack ( -- )  canary-cell @ canary - stack-underflow ?throw ;  \ throw if an item too many was taken

: (try) ( i*x xt -- j*x 0 )  rp@ handler !  execute ?stack 0 ;  \ run xt so that a throw returns from here

\ Until sp! the stack may be out of bounds, so only code words run. The empty
\ (do) saves the registers of a loop around the catch.
: catch ( i*x xt -- j*x 0 | i*x n )  \ run xt, and give 0 or what it throws
   0 0 (do)  #inputs @ >r  handler @ >r  sp@ >r  (try)
   r> r> handler !  over if
      swap >r sp! drop r>  canary canary-cell !  r> pop-inputs
   else  r> 2drop  then  unloop ;

: abort ( i*x -- )  aborted throw ;  \ throw -1
