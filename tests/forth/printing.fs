\ The system's words that print.

t{ 12 5 .r -12 1 .r  -1 6 u.r  7. 3 d.r -> }t   prints"    12-12 65535  7"
t{ 1 2 .s  pad off pad ? -> 1 2 }t              prints" <2> 1 2 0 "
t{ 3 4 at-xy page -> }t                         prints" \x1B[5;4H\x1B[2J\x1B[1;1H"
t{ 0 0 <# s" ab" holds #> type -> }t            prints" ab"
t{ 4 6 dump -> }t
prints" 0004  46 53 54 52 02 00                                FSTR..\n"
t{ order -> }t   prints" forth forth | definitions: forth "
vocabulary few  also few definitions  : a ( -- ) ;  : b ( -- ) ;
t{ words -> }t   prints" b a \n"
previous definitions

variable v   5 value k   defer later   ' dup is later
: f ( -- )  v @ 1 + 0= if ." no" then ['] v  3 to k  2 0 do [: c" x" ;] loop ; immediate
t{ see k see bl see later -> }t   prints" 5 value k \n32 constant bl \ndefer later \ runs dup \n"
t{ see f -> }t
prints" : f v @ 1 + 0= 0branch L22 .\q no\q L22: ['] v 3 to k 2 0 do L44: [: L60 c\q x\q exit L60: loop L44 unloop ; immediate\n"
: maker ( "name" -- )  create does> ;
maker made
t{ see made -> }t   prints" create made \ made by maker \n\n"

t{ s" 1 2 +" 3 block swap move  3 list  scr @ -> 3 }t
prints" \n 0 1 2 +\n 1 \n 2 \n 3 \n 4 \n 5 \n 6 \n 7 \n 8 \n 9 \n10 \n11 \n12 \n13 \n14 \n15 \n"

t{ help no-such-word -> }t   prints" no word is named no-such-word\n"
t{ s" ( open" s" open.fs" replace-file  include open.fs  7 -> 0 7 }t
