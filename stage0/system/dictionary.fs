\ Walking the dictionary, and forgetting the end of it.

private
: buckets ( -- end addr )      [ bucket-table #buckets cells + ] literal bucket-table ;  \ for a loop over the chains
: older   ( xt -- xt2 | 0 )    link-field + @ ;                                          \ the next in its chain
: at-most ( xt addr -- xt2 | 0 )  \ the first from xt on in its chain that is not above addr
   >r begin  dup r@ u> while  older  repeat  r> drop ;

: word-at ( addr -- xt | 0 )  \ the word whose code or data holds an address, or the one before it
   0 buckets do  over i @ swap at-most  2dup u< if swap then drop  2 +loop  nip ;
inline >header ( xt -- addr )  name>string drop ;

inline listed? ( xt wid -- flag )  \ has the word a name, and is it in the chain of that name in this list?
   over name>string dup if  fold + >bucket @ over at-most =  else  nip nip nip  then ;

variable fence ( -- a-addr )  \ holds the end of the system

\ A library that changes a deferred word of the system lays a record: a link, that word and its old action.
variable hooks ( -- a-addr )  \ holds the newest record
inline unhook ( addr -- addr )  begin  hooks @ over u>= while  hooks @ dup @ hooks !  cell+ 2@ defer!  repeat ;
: forget-from ( addr -- )
   dup fence @ u< invalid-forget ?throw  unhook
   buckets do  i @ over at-most i !  2 +loop
   dup dp !  dup word-at latest !  building off  hosted @ if forget-files else drop then ;

public
: traverse-wordlist ( i*x xt wid -- j*x )  \ run xt on each word of a list, newest first, while it gives true
   2>r here begin  word-at dup while
      dup r@ listed? if  2r@ drop over >r execute r> swap 0= if drop 1 then  then  1-
   repeat  drop 2r> 2drop ;

: name>interpret ( nt -- xt | 0 )  dup compile-only-bit flag? 0= and ;  \ what interpreting the word runs
: name>compile   ( nt -- x xt )  \ what compiling the word runs, and on what
   dup immediate? if ['] execute else ['] compile, then ;

: forget ( "name" -- )  \ remove a word and all after it
   read-name current @ find-in dup 0= undefined-word ?throw  >header forget-from ;

: marker ( "name" -- )  \ define a word that removes itself and all after it, and restores the search order
   here create ,  current @ ,  #wordlists @ ,  context dup @ 1+ cells bytes,  does>
   dup @ forget-from  cell+ dup @ current !  cell+ dup @ #wordlists !
   cell+ context over @ 1+ cells cmove ;
