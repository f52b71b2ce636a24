\ The Exception word set: the kernel's catch, made to clean up after the system too.

private
code (underflow) ( -- )  -6 x ldc,  ' (raise) jump, end-code compile-only
create underflow ( -- a-addr )  ' (underflow) ,

\ A word that takes too much from the return stack returns into one of these cells.
code (guard) ( -- ) ( R: -- x1 ... x8 )
   underflow x ldv,  8 y ldc,  y nz-while,  x pushr,  y y one sub,  nz-repeat,  next,
end-code compile-only
code (unguard) ( -- ) ( R: x1 ... x8 -- )  16 x ldc,  r r x add,  next, end-code compile-only

\ Most words give an underflow away by spoiling the canary. These only read it.
: appetite ( xt -- n )
   dup ['] dup =  over ['] ?dup = or  over ['] emit = or if  drop 1 exit  then
   dup ['] over =  over ['] 2dup = or  over ['] ! = or if  drop 2 exit  then
   ['] 2over = 4 and ;
: guarded ( i*x xt -- j*x )  dup appetite 1+ needs  (guard) execute (unguard) ;
' guarded is run-word

: abandon ( -- )  \ remove the unfinished definition
   end-assembly  first-row off no-locals  building @ ?dup if forget-from then  last-op off ;

public
: catch ( i*x xt -- j*x 0 | i*x n )
   1 needs  frame @ >r  state @ >r  building @ >r  ['] guarded catch
   r> over if  0= if abandon then  nip  r> state !  r> frame !  else  2r> 2drop drop  then ;
