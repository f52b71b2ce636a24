\ The Search-Order word set.

private
variable #wordlists ( -- a-addr )  2 #wordlists !
: top-list ( -- a-addr )  context dup @ dup 0= -50 ?throw  cells + ;
: >order   ( wid -- )     context @ 16 = -49 ?throw  1 context +!  top-list ! ;

public
0 constant forth-wordlist ( -- wid )

\ A word list is an offset into the hash table, so there are as many as buckets.
: wordlist ( -- wid )  #wordlists @ dup 128 = -49 ?throw  1 #wordlists +! ;

: get-current ( -- wid )  current @ ;
: set-current ( wid -- )  current ! ;
: get-order   ( -- widn ... wid1 n )  context @ 0 ?do  context i 1+ cells + @  loop  context @ ;
\ The least order has forth twice, so that naming a vocabulary does not hide it.
: set-order   ( widn ... wid1 n -- )
   dup -1 = if  drop 0 0 2  then  dup 16 u> -49 ?throw  dup 1+ needs
   dup context !  begin  ?dup while  tuck cells context + !  1-  repeat ;
: search-wordlist ( c-addr u wid -- 0 | xt 1 | xt -1 )  find-in dup if  dup immediate? 2* 1-  then ;

: only        ( -- )  -1 set-order ;
: also        ( -- )  top-list @ >order ;
: previous    ( -- )  top-list drop  -1 context +! ;
: definitions ( -- )  top-list @ current ! ;
: forth       ( -- )  0 top-list ! ;
: vocabulary  ( "name" -- )  wordlist create ,  does> @ top-list ! ;  \ a word like forth, for a new list

private
: .list ( wid -- )  ?dup if . else ." forth " then ;

public
: order ( -- )  get-order 0 ?do .list loop  ." | definitions: " current @ .list ;
