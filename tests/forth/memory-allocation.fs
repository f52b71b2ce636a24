\ Memory-Allocation.

0 value a   0 value b   0 value c   0 value room   0 value most
unused to room
t{ 100 allocate swap to a  101 allocate swap to b  0 allocate swap to c -> 0 0 0 }t
t{ a 100 1 fill  b 101 2 fill  a c@ a 99 + c@ b 100 + c@ -> 1 1 2 }t
t{ b free  b free  pad free -> 0 -60 -60 }t
t{ 50 allocate -> b 0 }t
t{ a 5000 resize swap to a  a 99 + c@ -> 0 1 }t
t{ a 10 resize -> a 0 }t   t{ a -1 resize -> a -61 }t   t{ room allocate nip -> -59 }t
t{ a free b free c free  unused -> 0 0 0 room }t
t{ room 4 - allocate swap free  unused -> 0 0 room }t
room 2/ 100 + to most
t{ most allocate drop to a  7 a most + 1- c!  a most 2 + resize swap to a  a most + 1- c@ -> 0 7 }t
t{ a free  unused -> 0 room }t
t{ 9 allocate drop to a  9 allocate drop to b  9 allocate drop to c  a free  b 20 resize -> 0 b 0 }t
t{ b c@  b 999 resize swap to b  swap b c@ -  b free c free  unused -> 0 0 0 0 room }t
