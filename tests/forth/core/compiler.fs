\ Compiling: literals, strings, postpone and the control structures.

: state-now ( -- flag )  state @ ; immediate
: literals ( -- i*x )  [ 2 3 + ] literal  ['] dup  [char] xy  state-now literal  [ state-now ] literal ;
t{ literals -> 5 ' dup 'x' true false }t
: strings ( -- u n )  ." one " s" two" type s" " nip 7 ;
t{ strings -> 0 7 }t   prints" one two"
: insist ( flag -- n )  abort" why" 7 ;
t{ 0 insist  1 ' insist catch nip  complaint 2@ type -> 7 -2 }t   prints" why"

: double-it, ( -- )  postpone dup postpone + ; immediate
: endif ( orig -- )  postpone then ; immediate
: call-of ( "name" -- )  ' compile, ; immediate
: used ( n -- n )  dup if double-it, endif call-of negate ;
t{ 4 used 0 used -> -8 0 }t
: factorial ( n -- n! )  dup 1 > if dup 1- recurse * then ;
t{ 5 factorial  3 :noname dup if 1- recurse 2 + then ; execute -> 120 6 }t
t{ thrown if|  thrown >r|  thrown exit|  thrown i|  thrown literal|  thrown ;| -> -14 -14 -14 -14 -14 -14 }t
t{ thrown r>|  thrown r@|  thrown j|  thrown unloop|  thrown rp!|  thrown (lit)| -> -14 -14 -14 -14 -14 -14 }t

: choose ( flag -- n )  if 1 else 2 then ;
: skip   ( -- n )       ahead 1 then 2 ;
: early  ( flag -- n )  if 1 exit then 2 ;
t{ 9 5 choose 0 choose skip 1 early 0 early -> 9 1 2 2 1 2 }t
: to-zero  ( n -- i*n )  begin dup 1- dup 0= until ;
: halve    ( n -- i*n )  begin dup while dup 2/ repeat ;
: for-ever ( n -- n )    begin 1+ dup 5 = if exit then again ;
: two-ways ( n -- n n )  begin dup 9 < while dup 4 <> while 1+ repeat 1 else 2 then ;
t{ 2 to-zero 4 halve 0 for-ever 0 two-ways 5 two-ways -> 2 1 0 4 2 1 0 5 4 1 9 2 }t

: up     ( limit index -- i*n )       do i loop ;
: maybe  ( limit index -- i*n )       ?do i loop ;
: by     ( step limit index -- i*n )  do i swap dup +loop drop ;
t{ 9 4 1 up 1 -2 up -> 9 1 2 3 -2 -1 0 }t   t{ 9 3 3 maybe 3 1 maybe -> 9 1 2 }t
t{ 2 5 0 by 2 4 0 by -2 0 4 by -2 1 4 by -> 0 2 4 0 2 4 2 0 4 2 }t
t{ $4000 -1 0 by -> 0 $4000 $8000 $C000 }t   t{ $-4000 1 0 by -> 0 $C000 $8000 $4000 }t
: nested ( -- i*n )  22 20 do  7 5 do  i j +  loop  i  loop ;
t{ nested -> 25 26 20 26 27 21 }t
: leaving ( -- i*n )
   3 0 do  i 2 = if leave then  9 0 ?do  i j > if leave then  i 5 = if leave then  i  loop  i 10 +  loop ;
t{ leaving -> 0 10 0 1 11 }t
: found ( -- n )  9 0 do  i 3 = if i unloop exit then  loop 0 ;
: calls ( -- i*n )  12 10 do found i loop ;
t{ calls -> 3 10 3 11 }t

\ The kernel leaves a failed definition open, so this closes it.
: mistake ( "text|" -- n )  thrown  0 building !  postpone [ ;
t{ mistake : a if ;|  mistake : a then|  mistake : a begin then|  mistake : a else| -> -22 -22 -22 -22 }t
t{ mistake : a if again|  mistake : a if while|  mistake : a if loop|  mistake : a leave| -> -22 -22 -22 -22 }t
t{ mistake : a do loop leave|  mistake : a if does>|  mistake : a [ create b| -> -22 -22 -29 }t
t{ mistake : a do no-such-word|  mistake : a leave|  mistake :| -> -13 -22 -16 }t

: raise ( n -- n )  dup throw ;
: inner ( -- )  1 2 3 9 throw ;
: outer ( -- )  ['] inner catch 1+ throw ;
t{ 7 0 ' raise catch -> 7 0 0 }t   t{ 7 ' outer catch -> 7 10 }t   t{ ' abort catch -> -1 }t
t{ 9 0 5 ?throw  thrown 1 5 ?throw| -> 9 5 }t
t{ handler @ ' inner catch drop handler @ - -> 0 }t
