\ The dictionary, and the words that define others.

t{ here 3 allot here swap -  here -3 allot here - -> 3 3 }t
t{ here $1234 , 5 c, here over - over @ rot 2 + c@ -> 3 $1234 5 }t
: text ( "name" -- c-addr u )  parse-name ;
t{ here text abc bytes, here over - type  dp @ -> here }t   prints" abc"
t{ thrown ceiling @ here - 1+ allot|  thrown latest @ here - 1- allot| -> -8 -8 }t
t{ ceiling @ here - dup allot negate allot  here latest @ - dup negate allot allot -> }t

5 constant Five ( -- n )
variable cell-a ( -- a-addr )
create spot ( -- addr )  here constant after-spot ( -- addr )
t{ five FIVE cell-a @ spot ' spot >body -> 5 5 0 after-spot dup }t
t{ 7 cell-a !  cell-a @  latest @ -> 7 ' after-spot }t   t{ thrown constant none| -> -4 }t

\ The neighbours of the letters must not fold.
: @az[ ( -- n )  1 ;
: `az{ ( -- n )  2 ;
t{ @AZ[ `AZ{ -> 1 2 }t   t{ thrown @az{| -> -13 }t
: in-loop ( -- i*n )  12 10 do  s" five" find-name drop i  loop ;
t{ in-loop -> 10 11 }t

: now ( -- n )  3 ; immediate
t{ bl word five find  bl word now find -> ' five -1 ' now 1 }t   t{ bl word no-such-word find swap c@ -> 0 12 }t
t{ ' now immediate? 0= ' five immediate?  ' now >flags c@ 1 and -> false 0 1 }t
t{ text five 0 find-in  text five 5 find-in  text five find-in-forth  pad 0 find-name -> ' five 0 ' five 0 }t
t{ ' five kind ' spot kind ' now kind ' dup kind -> 8 12 4 0 }t

: n23456789012345678901234567890123456789012345678901234567890123 ( -- n )  63 ;
t{ n23456789012345678901234567890123456789012345678901234567890123 -> 63 }t
t{ thrown create n234567890123456789012345678901234567890123456789012345678901234| -> -19 }t

: twin ( -- n )  1 ;
: twin ( -- n )  twin 1+ ;
t{ twin  :noname 8 ; execute -> 2 8 }t

: array ( n "name" -- )  create cells allot  does> swap cells + ;
: retell ( -- )  does> 1+ ;
3 array slots
t{ 2 slots -> ' slots >body 4 + }t   t{ retell 9 slots -> 9 ' slots >body 1+ }t
create eager ( -- addr )  immediate
t{ retell ' eager immediate? 0= ' eager kind -> false 16 }t
: plain ( -- )  ;
t{ ' retell catch -> -31 }t
0 constant fixed ( -- n )
t{ ' retell catch -> -31 }t
