\ Locals.

: order3 ( a b c -- c b a )  {: a b c :} c b a ;
: scratch-pad ( n -- n )  {: n | local-sum -- total :}  n 0 do local-sum i + to local-sum loop  local-sum ;
: early ( n -- n )  {: dup :}  dup 0< if 0 exit then dup ;
: factorial ( n -- n! )  {: n :}  n 1 > if n 1- recurse n * else 1 then ;
: old-style ( a b -- a-b )  locals| b a |  a b - ;
: thrower ( n -- )  {: n :} n throw ;
: survivor ( n -- n code )  {: n :}  5 ['] thrower catch nip  n swap ;
: quoted ( n -- n )  {: n :}  3 [: {: m :} m m * ;] execute n + ;
: lines ( a b -- b a )  {: a
   B :} b A ;
t{ 1 2 3 order3 -> 3 2 1 }t   t{ 5 scratch-pad -> 10 }t   t{ -4 early 4 early -> 0 4 }t
t{ 7 factorial -> 5040 }t     t{ 5 2 old-style -> 3 }t    t{ 9 survivor -> 9 5 }t
t{ 1 quoted -> 10 }t          t{ 1 2 lines -> 2 1 }t      t{ [defined] local-sum -> false }t
t{ thrown : looped 3 0 do {: a :} loop ;| -> -22 }t
t{ thrown : twice {: a :} {: b :} ;|  thrown : outer {: outer-local :} [: outer-local ;] ;| -> -259 -13 }t

: commented ( a b -- a-b )  {: a \ the first, and c d e
   b :} a b - ;
: down ( n -- )  {: a :} a 0= if exit then a 1- tail-recurse ;
t{ 5 2 commented  1000 down -> 3 }t

: sixteen ( x1 ... x16 -- x16 x1 )
   {: a-long-name-for-one-a a-long-name-for-one-b a-long-name-for-one-c a-long-name-for-one-d
      a-long-name-for-one-e a-long-name-for-one-f a-long-name-for-one-g a-long-name-for-one-h
      a-long-name-for-one-i a-long-name-for-one-j a-long-name-for-one-k a-long-name-for-one-l
      a-long-name-for-one-m a-long-name-for-one-n a-long-name-for-one-o a-long-name-for-one-p :}
   a-long-name-for-one-p a-long-name-for-one-a ;
t{ 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 sixteen -> 16 1 }t
t{ ceiling @  : brief {: a :} ;  thrown : failed {: a :} no-such-word|  swap ceiling @ - -> -13 0 }t
