\ The Memory-Allocation word set. The heap grows down from the end of free memory by lowering
\ the dictionary's ceiling, so the two share all free memory.
\ A chunk starts with its size, which is even; the low bit marks it as in use.

private
ceiling @ constant heap-end ( -- addr )

: size  ( chunk -- u )       @ -2 and ;
: after ( chunk -- chunk2 )  dup size + ;
: free? ( chunk -- flag )    dup heap-end <> swap @ 1 and 0= and ;
: merge ( chunk -- )         begin  dup after free? while  dup after @ over +!  repeat drop ;

: first-fit ( u -- chunk | 0 )
   ceiling @ begin  dup heap-end <> while
      dup free? if  dup merge  2dup @ u<= if nip exit then  then  after
   repeat  2drop 0 ;
: grow  ( u -- chunk | 0 )  dup unused u> if drop 0 exit then  dup negate ceiling +!  ceiling @ tuck ! ;
: claim ( u chunk -- )      2dup size swap - ?dup if  >r 2dup + r> swap !  then  swap 1+ swap ! ;
: padded ( u -- u2 )        $F000 umin 3 + -2 and ;
: shrink-heap ( -- )        begin  ceiling @ free? while  ceiling @ after ceiling !  repeat ;

: allocated? ( a-addr -- flag )
   2 - >r  ceiling @ begin  dup r@ u< over heap-end u< and while  after  repeat
   dup r> =  over heap-end u< and  swap free? 0= and ;

public
: allocate ( u -- a-addr ior )
   padded  dup first-fit ?dup 0= if dup grow then
   dup if  tuck claim cell+ 0  else  nip -59  then ;
: free ( a-addr -- ior )  dup allocated? if  -1 swap 2 - +!  shrink-heap 0  else  drop -60  then ;
: resize ( a-addr1 u -- a-addr2 ior )
   over allocated? 0= if  drop -61 exit  then
   over 2 - size  over padded u>= if  padded over 2 - claim 0 exit  then
   allocate if  drop -61 exit  then
   2dup over 2 - size 2 - cmove  swap free ;
