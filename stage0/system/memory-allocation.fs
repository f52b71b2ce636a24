\ The Memory-Allocation word set. The heap grows down from the end of free memory by lowering
\ the dictionary's ceiling, so the two share all free memory.
\ A chunk starts with its size, which is even; the low bit marks it as in use.

private
dictionary-end equate heap-end
1 equate in-use
in-use invert equate size-mask

: size  ( chunk -- u )       @ size-mask and ;
: after ( chunk -- chunk2 )  dup size + ;
: free? ( chunk -- flag )    dup heap-end <> swap @ in-use and 0= and ;
: merge ( chunk -- )         begin  dup after free? while  dup after @ over +!  repeat drop ;  \ with the free ones after it

inline fits? ( u chunk -- flag )  dup free? if  dup merge @ u<=  else  2drop false  then ;
inline first-fit ( u -- chunk | 0 )
   ceiling @ begin  dup heap-end <> while  2dup fits? 0= while  after  repeat
   else  drop 0  then  nip ;
: grow  ( u -- chunk | 0 )  dup unused u> if  drop 0  else  dup negate ceiling +!  ceiling @ tuck !  then ;
: claim ( u chunk -- )  \ use its first u bytes, and leave the rest free
   2dup size swap - ?dup if  >r 2dup + r> swap !  then  swap in-use + swap ! ;
: padded ( u -- u2 )  heap-end umin 3 + size-mask and ;  \ the size of a chunk for u bytes
inline shrink-heap ( -- )  begin  ceiling @ free? while  ceiling @ after ceiling !  repeat ;

: allocated? ( a-addr -- flag )
   2 - >r  ceiling @ begin  dup r@ u< over heap-end u< and while  after  repeat
   dup r> =  over heap-end u< and  swap free? 0= and ;

public
: allocate ( u -- a-addr ior )  \ take u bytes from the heap
   padded  dup first-fit ?dup 0= if dup grow then
   dup if  tuck claim cell+ 0  else  nip allocate-failed  then ;
: free ( a-addr -- ior )  \ give back what allocate gave
   dup allocated? if  -1 swap 2 - +!  shrink-heap 0  else  drop free-failed  then ;
: resize ( a-addr1 u -- a-addr2 ior )  \ change the size of what allocate gave, which may move it
   over allocated? 0= if  drop resize-failed exit  then
   swap 2 - >r  r@ size swap padded  r@ merge
   dup r@ size u<= if  nip r@ claim  r> cell+ 0 exit  then
   r@ ceiling @ = if  dup r@ size - grow ?dup if  \ the lowest chunk grows downward
      rot r> 2 pick rot cmove  swap in-use + over !  cell+ 0 exit
   then then
   over r@ claim  2 - allocate if  2drop r> cell+ resize-failed exit  then
   r@ cell+ over 3 roll 2 - cmove  r> cell+ free ;
