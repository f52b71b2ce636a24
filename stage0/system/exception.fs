\ The Exception word set: the kernel's catch, made to clean up after the system too.

private
code (underflow) ( -- )  -6 x ldc,  ' (raise) jump, end-code compile-only
create underflow ( -- a-addr )  ' (underflow) ,

\ A word that takes too much from the return stack returns into one of these cells.
code (guard) ( -- ) ( R: -- x1 ... x8 )
   underflow x ldv,  8 y ldc,  y nz-while,  x pushr,  y y one sub,  nz-repeat,  next,
end-code compile-only
code (unguard) ( -- ) ( R: x1 ... x8 -- )  16 x ldc,  r r x add,  next, end-code compile-only

\ A small number is no return address, but what a stray >r or a missing unloop leaves.
\ The test comes after the fetch through ip, where the fast engine works it out in advance.
code (imbalance) ( -- )  -25 x ldc,  ' (raise) jump, end-code compile-only
code (return) ( -- ) ( R: ip -- )
   ip popr,  y ip pop,  512 x ldv,  x ip x div,  ' (imbalance) x jump0,  pc y cp,
end-code compile-only

[scaffolding
: redirect ( xt1 xt2 -- )  ['] refill @ swap 2! ;  \ make xt2 a jump, with no return halfway
: check-returns ( -- )  ['] (return) ['] (;) redirect  ['] (return) ['] exit redirect ;
scaffolding]

\ Most words give an underflow away by spoiling the canary. These only read it, or would act on it.
create hungry ( -- a-addr )  ' dup , ' ?dup , ' emit , ' execute , ' throw ,  ' over , ' 2dup , ' ! ,
: appetite ( xt -- n )  0  8 0 do  over hungry i cells + @ = if  drop i 5 / 1+  then  loop  nip ;
: guarded ( i*x xt -- j*x )  depth 3 < if  dup appetite 1+ needs  then  (guard) execute (unguard) ;
' guarded is run-word

: abandon ( -- )  \ remove the unfinished definition
   end-assembly  first-row off no-locals  building @ ?dup if forget-from then  last-op off ;

public
: catch ( i*x xt -- j*x 0 | i*x n )
   1 needs  frame @ >r  state @ >r  building @ >r  ['] guarded catch
   r> over if  0= if abandon then  nip  r> state !  r> frame !  else  2r> 2drop drop  then ;
