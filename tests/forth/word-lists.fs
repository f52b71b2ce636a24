\ No word list is 0, which programs take for none. A 0 that they give still means forth-wordlist.

t{ forth-wordlist 0=  get-current 0=  get-order drop 0= swap 0= -> false false false false }t
t{ only get-order  also forth definitions get-current previous -> forth-wordlist dup 2 forth-wordlist }t
t{ s" dup" 0 search-wordlist -> ' dup -1 }t
t{ 0 1 set-order definitions  : old ( -- n )  7 ;  order  only definitions  old -> 7 }t
prints" forth | definitions: forth "
t{ s" old" forth-wordlist search-wordlist -> ' old -1 }t
t{ 0 [: 2drop 1 false ;] forth-wordlist traverse-wordlist -> 1 }t
