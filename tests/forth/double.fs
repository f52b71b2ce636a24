\ Double-Number.

t{ 70000. -1. $10000. -> 4464 1 -1 -1 0 1 }t
t{ 65535. 1. d+ 0. 1. d- 5. -6 m+ -> 65536. -1. -1. }t
t{ 40000. d2* -3. d2/ -5. dabs 65536. dnegate -> 80000. -2. 5. -65536. }t
t{ -1. 1. d< -1. 1. du< 40000. 1. d< 5. 5. d= 65536. d0= -1. d0< -> true false false true false true }t
t{ 1. -70000. dmax 1. -70000. dmin 9. d>s -> 1. -70000. 9 }t
t{ 2000000000. 7 11 m*/ -1000000. 3 7 m*/ -> 1272727272. -428571. }t
t{ 1. 2. 3. 2rot -> 2. 3. 1. }t

1 2 2constant both   2variable place   3. 2value held
: set-held ( d -- )  to held ;
: inline ( -- d )  [ 70000. ] 2literal 80000. ;
t{ both place 2! place 2@ -> 1 2 }t   t{ held 4. to held held 5. set-held held -> 3. 4. 5. }t
t{ inline -> 70000. 80000. }t
t{ 1. 2. d<> 1. 1. d<> 2. 1. d> 1. 1. d<= 2. 1. d<= 1. 1. d>= 1. 2. d>= -> true false true true false true false }t
