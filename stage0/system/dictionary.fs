\ Walking the dictionary, and forgetting the end of it.

private
: buckets ( -- end addr )  16 14 @ cells bounds ;
: older   ( xt -- xt2 | 0 )  2 - @ ;
: at-most ( xt addr -- xt2 | 0 )  >r begin  dup r@ u> while  older  repeat  r> drop ;

\ The word whose code or data holds an address, or the one before it.
: word-at ( addr -- xt | 0 )
   0 buckets do  over i @ swap at-most  2dup u< if swap then drop  2 +loop  nip ;
: >header ( xt -- addr )  name>string drop ;

: listed? ( xt wid -- flag )
   over name>string dup 0= if  2drop 2drop false exit  then
   fold + >bucket @ over at-most = ;

variable fence ( -- a-addr )
: forget-from ( addr -- )
   dup fence @ u< -15 ?throw
   buckets do  i @ over at-most i !  2 +loop
   dup dp !  dup word-at latest !  building off  hosted @ if forget-files else drop then ;

public
: traverse-wordlist ( i*x xt wid -- j*x )
   2>r here begin  word-at dup while
      dup r@ listed? if  2r@ drop over >r execute r> swap 0= if drop 1 then  then  1-
   repeat  drop 2r> 2drop ;

: name>interpret ( nt -- xt | 0 )  dup 2 flag? 0= and ;
: name>compile   ( nt -- x xt )    dup immediate? if ['] execute else ['] compile, then ;

: forget ( "name" -- )  read-name current @ find-in dup 0= -13 ?throw  >header forget-from ;

: marker ( "name" -- )
   here create ,  current @ ,  #wordlists @ ,  context dup @ 1+ cells bytes,  does>
   dup @ forget-from  cell+ dup @ current !  cell+ dup @ #wordlists !
   cell+ context over @ 1+ cells cmove ;
