\ Printing, and numbers as text.

: text ( -- c-addr u )  s" a b" ;
t{ bl 9 'A' emit space cr -> 32 9 }t            prints" A \n"
t{ 2 spaces 0 spaces -1 spaces '|' emit -> }t   prints"   |"
t{ 9 text type  text drop 0 type -> 9 }t        prints" a b"
t{ 0 . 19 . -32768 . -1 u. -> }t                prints" 0 19 -32768 65535 "
t{ 0 1 d. -2 -1 d. -1 $7FFF d. -> }t            prints" 65536 -2 2147483647 "
t{ hex 9A . -F . decimal base @ -> 10 }t        prints" 9A -F "
t{ 36 base ! #35 . decimal -> }t                prints" Z "
t{ -5 s>d (d.) type  .( one) ." two" -> }t      prints" -5onetwo"
t{ thrown 1 type| -> -4 }t   t{ thrown 1 d.| -> -4 }t   t{ thrown 1 #>| -> -4 }t

t{ 7 0 <# # # -1 sign 0 sign 1 sign 'x' hold #> type -> }t   prints" x-07"
t{ 0 0 <# #s #> type  0 0 <# #> -> pad 0 }t                  prints" 0"
: crowd ( n -- )  <# 0 do 'x' hold loop ;
t{ 176 crowd  thrown 177 crowd| -> -17 }t

t{ '0' >digit '9' >digit 'A' >digit 'z' >digit -> 0 9 10 35 }t
t{ '/' >digit 36 u<  ':' >digit 36 u<  '@' >digit 36 u<  '[' >digit 36 u< -> 0 0 0 0 }t
: digits ( ud "text" -- ud u )  parse-name >number nip ;
t{ 0 0 digits 123  1 0 digits 9a -> 123 0 0 19 0 1 }t   t{ 0 0 digits 4000000001 -> $2801 $EE6B 0 }t
t{ 0 0 hex digits fFg decimal -> 255 0 1 }t             t{ 7 0 digits -1 -> 7 0 2 }t
t{ 10 line-end? -1 line-end? 13 line-end? 0 line-end? -> true true false false }t
