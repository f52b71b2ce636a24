\ The Exception word set: the kernel's catch, made to clean up after the system too.

private
code (underflow) ( -- )  return-stack-underflow raise, end-code compile-only
create underflow ( -- a-addr )  ' (underflow) ,

\ A word that takes too much from the return stack returns into one of these cells.
8 equate #guards
code (guard) ( -- ) ( R: -- i*x )
   underflow x ldv,  #guards y ldc,  y nz-while,  x pushr,  y y one sub,  nz-repeat,  next,
end-code compile-only
code (unguard) ( -- ) ( R: i*x -- )  #guards cells x ldc,  r r x add,  next, end-code compile-only

\ A small number is no return address, but what a stray >r or a missing unloop leaves.
\ The test comes after the fetch through ip, where the fast engine works it out in advance.
512 equate least-return
code (return) ( -- ) ( R: ip -- )
   ip popr,  y ip pop,  least-return x ldv,  x ip x div,  x nz-if,  pc y cp,  patch,
   return-stack-imbalance raise,
end-code compile-only

[scaffolding
: redirect ( xt1 xt2 -- )  jump-code @ swap 2! ;  \ make xt2 a jump, with no return halfway
: check-returns ( -- )  ['] (return) ['] (;) redirect  ['] (return) ['] exit redirect ;
scaffolding]

\ Most words give an underflow away by spoiling the canary. These only read it, or would act on it.
create hungry ( -- a-addr )  ' dup , ' ?dup , ' emit , ' execute , ' throw ,
here equate hungrier  ' over , ' 2dup , ' ! ,
here equate hungry-end
inline appetite ( xt -- n )  \ the items that it needs, if it is one of those
   0  hungry-end hungry do  over i @ = if  drop 2 i hungrier u< +  then  2 +loop  nip ;
inline ?entry ( addr -- )  \ throw if it lies in the system, but not where a word starts
   dup fence @ u< if  dup word-at <> invalid-address ?throw  else  drop  then ;
: guarded ( i*x xt -- j*x )  \ execute, with both stacks watched for underflow
   depth 3 < if  dup appetite 1+ needs  then
   dup ['] execute = if  over ?entry  then  (guard) execute (unguard) ;
' guarded is run-word

: abandon ( -- )  \ remove the unfinished definition
   end-assembly  outer-row off no-locals  adopted off  building @ ?dup if forget-from then  last-op off ;

public
: catch ( i*x xt -- j*x 0 | i*x n )  \ run xt, and give 0 or what it throws
   1 needs  frame @ >r  state @ >r  building @ >r  ['] guarded catch
   r> over if  0= if abandon then  nip  r> state !  r> frame !  else  2r> 2drop drop  then ;
