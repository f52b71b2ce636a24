\ Core, catch and throw. The kernel passes this alone.

t{ 1 2 3 rot -> 2 3 1 }t   t{ 1 2 3 4 2over -> 1 2 3 4 1 2 }t   t{ 0 ?dup 5 ?dup -> 0 5 5 }t
t{ -7 2 /mod -> -1 -3 }t   t{ 7 -2 / 7 -2 mod -> -3 1 }t        t{ -7 s>d 2 fm/mod -> 1 -4 }t
t{ $8000 -1 / -> $8000 }t  t{ -3 2/ 3 2/ -> -2 1 }t             t{ 1 16 lshift -1 15 rshift -> 0 1 }t
t{ -32768 32767 < 32767 -32768 > 32767 -1 < -> true true false }t
t{ $7FFF $8000 u< $FFFF 0 u< -> true false }t
t{ -32768 1 max 32767 -1 min -> 1 -1 }t
t{ -1 -1 um* -> 1 -2 }t    t{ 1 -2 -1 um/mod -> 0 -1 }t         t{ 30000 3 4 */ -> 22500 }t
t{ -300 300 m* -> -24464 -2 }t
t{ $ff #-10 %101 'a' $-A -> 255 -10 5 97 -10 }t

: down ( -- i*n )  0 6 do i -3 +loop ;
: grid ( -- i*n )  2 0 do 12 10 do j i + loop loop ;
: early ( -- n )   9 0 do i 4 = if i leave then loop ;
: high ( -- i*n )  $8001 $7FFF do i loop ;
t{ down -> 6 3 0 }t   t{ grid -> 10 11 11 12 }t   t{ early -> 4 }t   t{ high -> $7FFF $8000 }t

: counter ( n "name" -- )  create ,  does> 1 over +! @ ;
5 counter ticks
t{ ticks ticks ' ticks >body @ -> 6 7 7 }t
: unless ( -- orig )  postpone 0= postpone if ; immediate
: sign? ( n -- n )  0< unless 1 else -1 then ;
t{ 5 SIGN? -5 Sign? -> 1 -1 }t

create bytes ( -- c-addr )  1 c, 2 c, 3 c, 4 c, 5 c, 6 c,
: all ( -- i*n )  6 0 do bytes i + c@ loop ;
t{ bytes 1+ bytes 2 + 3 move all -> 1 2 2 3 4 6 }t
t{ bytes 2 + bytes 1+ 3 move all -> 1 2 3 4 4 6 }t
t{ bytes 1+ 2 $1FF fill  $307 bytes 4 + c!  all -> 1 255 255 4 7 6 }t

: money ( -- flag )  12345 0 <# # # [char] . hold #s #> s" 123.45" same? ;
: partial ( -- ud u )  0 0 s" 70000x" >number nip ;
t{ money -> true }t   t{ partial -> 4464 1 1 }t
t{ bl word   dup find nip -> -1 }t   t{ char , word ,,ab, c@ -> 2 }t

: risky ( n -- n )  dup throw ;
: in-loop ( -- i*n )  3 1 do  i ['] risky catch nip i  loop ;
t{ 0 ' risky catch -> 0 0 }t   t{ in-loop -> 1 1 2 2 }t
t{ 1 2 ' abort catch -> 1 2 -1 }t
t{ thrown 1 0 mod|  thrown 1 0 0 um/mod|  thrown no-such-word|  thrown 1no-such-word| -> -10 -10 -13 -13 }t
t{ thrown -| -> -4 }t
