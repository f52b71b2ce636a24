\ The console, and numbers as text.

32 constant bl ( -- char )

code key   ( -- char )  tos pushd,  tos in,  next, end-code  \ -1 at the end of input
code emit  ( char -- )  tos out,  tos popd,  next, end-code
code (bye) ( n -- )     tos halt, end-code                    \ stop with exit status n

: bye    ( -- )           0 (bye) ;
: cr     ( -- )           10 emit ;
: space  ( -- )           bl emit ;
: spaces ( n -- )         0 max 0 ?do space loop ;
: type   ( c-addr u -- )  2 needs  bounds ?do i c@ emit loop ;

\ Stops at a line feed, at the end of input, or at a character with no room
\ left for it, and gives that character.
code (accept) ( c-addr end -- c-addr2 char )
   y d ld,  z tos cp,
   label accept-loop
      tos in,  x tos one add,  x nz-if,
      10 x ldc,  x x tos sub,  x nz-if,
      x z y sub,  x nz-if,
      x y one add,  w x ld,  tos y one st+,  w x st,
   accept-loop jump,  patch, patch, patch,
   y d st,  next,
end-code
: line-end? ( char -- flag )  dup 10 = swap 0< or ;
: accept ( c-addr n1 -- n2 )
   over + over swap (accept)  begin line-end? 0= while key repeat  swap - ;

: decimal ( -- )  10 base ! ;
: hex     ( -- )  16 base ! ;

: <#    ( -- )              pad hld ! ;
: hold  ( char -- )         -1 hld +!  hld @ dup [ hold-floor ] literal u< -17 ?throw  c! ;
: sign  ( n -- )            0< if '-' hold then ;
: #     ( ud1 -- ud2 )
   0 base @ um/mod >r  base @ um/mod swap  dup 9 > 7 and + '0' + hold  r> ;
: #s    ( ud -- 0 0 )       begin # 2dup or 0= until ;
: #>    ( xd -- c-addr u )  2 needs  2drop  hld @ pad over - ;
: (d.)  ( d -- c-addr u )   tuck dabs <# #s rot sign #> ;  \ the text of d
: d.    ( d -- )            2 needs  (d.) type space ;
: .     ( n -- )            s>d d. ;
: u.    ( u -- )            0 d. ;

\ Gives a value beyond any base for a character that is no digit.
: >digit ( char -- u )  dup '9' > if  32 or 'a' - 255 and 10 +  else  '0' -  then ;
: >number ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 )
   begin  dup while  over c@ >digit dup base @ u< while
      >r 2swap  base @ * swap base @ um* rot +  r> 0 d+  2swap 1 /string
   repeat drop then ;
