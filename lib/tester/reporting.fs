\ The report of a failed test.

private
variable #tests  ( -- a-addr )
variable #failed ( -- a-addr )

\ A test may take several lines, so its place is kept from its start. With no host there is none to tell.
255 constant max-place ( -- u )
create test-place ( -- c-addr )  0 c,  max-place allot
: note-place ( -- )  hosted @ if  line-source test-place char+ max-place line-place  else  0  then  test-place c! ;
: .test-place ( -- )  test-place count dup if  type ." : "  else  2drop  then ;

: .cells ( results -- )
   dup t:#cells @ begin  dup while  1- 2dup t:cell @ .  repeat 2drop ;
: .floats ( results -- )
   dup t:#floats @ begin  dup while  1- 2dup t:float t:f@ t:f.  repeat 2drop ;
: .results ( results -- )
   dup t:#cells @ over t:#floats @ or if  dup .cells .floats  else  drop ." (nothing)"  then  cr ;

: start-report ( -- base )  base @ decimal  mid-line? true to-stderr if cr then ;
: end-report   ( base -- )  false to-stderr  base ! ;
: .failure ( c-addr u -- )  1 #failed +!  .test-place ." test failed: " type cr ;

: ?fail ( c-addr u -- )  \ report a fault, if the text is one
   dup if  start-report -rot .failure end-report  else  2drop  then ;
: ?differ ( c-addr u -- )  \ the same, with both results
   dup 0= if  2drop exit  then
   start-report -rot .failure
   ."   expected  " t:expected .results
   ."   actual    " t:actual .results  end-report ;
: .summary ( -- )  start-report  ." failed: " #tests @ u. ." tests, " #failed @ u. ." failed" cr  end-report ;
