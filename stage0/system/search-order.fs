\ The Search-Order word set.

private
variable #wordlists ( -- a-addr )  private-wordlist 1+ #wordlists !
: top-list ( -- a-addr )  \ the cell of the list that is searched first
   context dup @ dup 0= order-underflow ?throw  cells + ;
inline >order ( wid -- )  context @ max-order = order-overflow ?throw  1 context +!  top-list ! ;

public
\ A word list is an offset into the hash table, so there are as many as buckets. Programs take 0 for no list,
\ so the first goes by the number that is once round the table.
#buckets constant forth-wordlist ( -- wid )  \ the list of the standard words

: wordlist ( -- wid )  #wordlists @ dup #buckets = order-overflow ?throw  1 #wordlists +! ;  \ a new, empty list

: get-current ( -- wid )  current @ ;  \ the list that new words go into
: set-current ( wid -- )  current ! ;  \ send new words to a list
: get-order   ( -- widn ... wid1 n )  \ the lists that are searched, the first on top
   context @ 0 ?do  context i 1+ cells + @  loop  context @ ;
\ The least order has forth twice, so that naming a vocabulary does not hide it.
: set-order   ( widn ... wid1 n -- )  \ search these lists, or for -1 the least order
   dup -1 = if  drop forth-wordlist dup 2  then  dup max-order u> order-overflow ?throw  dup 1+ needs
   dup context !  begin  ?dup while  tuck cells context + !  1-  repeat ;
: search-wordlist ( c-addr u wid -- 0 | xt 1 | xt -1 )  \ look for a name in one list; 1 means immediate
   find-in meant dup if  dup immediate? 2* 1-  then ;

: only        ( -- )  -1 set-order ;                   \ search only forth
: also        ( -- )  top-list @ >order ;              \ search the first list twice, to be replaced once
: previous    ( -- )  top-list drop  -1 context +! ;   \ stop searching the first list
: definitions ( -- )  top-list @ current ! ;           \ send new words to the first list
: forth       ( -- )  forth-wordlist top-list ! ;      \ replace the first list with forth-wordlist
: vocabulary  ( "name" -- )  wordlist create ,  does> @ top-list ! ;  \ define a word like forth, for a new list

private
: .list ( wid -- )  forth-wordlist mod ?dup if . else ." forth " then ;

public
: order ( -- )  get-order 0 ?do .list loop  ." | definitions: " current @ .list ;  \ print the search order
