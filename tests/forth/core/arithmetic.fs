\ Single-cell arithmetic, logic and comparison.

t{ true false -> -1 0 }t
t{ 9 7 3 + -> 9 10 }t   t{ 9 7 3 - -> 9 4 }t   t{ 9 7 -3 * -> 9 -21 }t
t{ 5 1+ 5 1- 5 2* 5 negate 5 invert -> 6 4 10 -5 -6 }t
t{ 9 12 10 and -> 9 8 }t   t{ 9 12 10 or -> 9 14 }t   t{ 9 12 10 xor -1 5 xor -> 9 6 -6 }t
t{ 9 3 2 lshift 12 2 rshift -2 1 rshift -> 9 12 3 $7FFF }t
t{ 6 2/ 7 2/ -7 2/ $8000 2/ $4000 2/ -> 3 3 -4 $C000 $2000 }t
t{ 5 abs -5 abs 0 abs -> 5 5 0 }t   t{ 5 -1 ?negate 5 0 ?negate 5 1 ?negate -> -5 5 5 }t

t{ 9 17 5 / -17 5 / 17 -5 / -> 9 3 -3 -3 }t
t{ 9 17 5 mod -17 5 mod 17 -5 mod -> 9 2 -2 2 }t
t{ 9 17 5 /mod -17 -5 /mod -> 9 2 3 -2 3 }t
t{ thrown 1 0 /|  thrown 1 0 mod|  thrown 1 0 /mod| -> -10 -10 -10 }t

t{ 9 0 0= 1 0= -1 0= -> 9 true false false }t
t{ 9 0 0< 1 0< -1 0< $4000 0< $8000 0< -> 9 false false true false true }t
t{ 9 3 3 = 3 4 = 3 -3 = 0 0 = -> 9 true false false true }t
t{ 9 3 3 <> 3 4 <> 3 -3 <> -> 9 false true true }t
t{ 9 1 2 < 2 1 < 2 2 < -1 1 < 1 -1 < -2 -1 < -> 9 true false false true false true }t
t{ 9 1 2 > 2 1 > 2 2 > -1 1 > 1 -1 > -1 -2 > -> 9 false true false false true true }t
t{ 9 1 2 u< 2 1 u< 2 2 u< -1 1 u< 1 -1 u< -2 -1 u< -> 9 true false false false true true }t
t{ 1 2 u> 2 1 u> 2 2 u> -1 1 u> -> false true false true }t
t{ 1 2 min 2 1 min -1 1 min  1 2 max 2 1 max -1 1 max -> 1 1 -1 2 2 1 }t
