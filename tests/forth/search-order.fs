\ Search-Order.

t{ get-order get-current -> forth-wordlist dup 2 forth-wordlist }t
vocabulary inner
: which ( -- n )  1 ;
also inner definitions  : which ( -- n )  2 ;
t{ s" WHICH" get-current search-wordlist drop execute  which -> 2 2 }t
t{ also forth which previous which -> 1 2 }t
previous definitions
t{ which  s" which" wordlist search-wordlist  s" (" forth-wordlist search-wordlist nip -> 1 0 1 }t
: crowd ( -- )  17 0 do also loop ;
: bare ( -- n )  0 set-order ['] previous catch only ;
t{ ' crowd catch only bare -> -49 -50 }t
marker restore  also inner definitions  restore
t{ get-order get-current -> forth-wordlist dup 2 forth-wordlist }t
