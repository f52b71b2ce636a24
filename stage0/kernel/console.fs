\ The console, and numbers as text.

32 constant bl ( -- char )  \ the space character
10 equate line-feed
'a' 'A' - equate case-bit

code key   ( -- char )  tos pushd,  tos in,  next, end-code  \ read a key, or -1 at the end of input
code emit  ( char -- )  tos out,  tos popd,  next, end-code  \ print a character
code (bye) ( n -- )     tos halt, end-code                   \ stop with exit status n

: bye    ( -- )           0 (bye) ;                               \ leave
: cr     ( -- )           line-feed emit ;                        \ start a new line
: space  ( -- )           bl emit ;                               \ print a space
: spaces ( n -- )         0 max 0 ?do space loop ;                \ print n spaces
: type   ( c-addr u -- )  2 needs  bounds ?do i c@ emit loop ;    \ print a string

\ Stops at a line feed, at the end of input, or at a character with no room left for
\ it, and gives that character. y writes up to z, and lap holds the way out.
code (accept) ( c-addr end -- c-addr2 char )  \ read the console into a buffer
   lap pushr,  y d ld,  z tos cp,  0 lap ldv,  here 2 -
   label accept-loop
      tos in,  x tos one add,  pc lap x cp?,
      line-feed x ldc,  x x tos sub,  pc lap x cp?,
      x z y sub,  pc lap x cp?,
      x y one add,  w x ld,  tos y one st+,  w x st,
   accept-loop jump,  patch,
   y d st,  lap popr,  next,
end-code
: line-end? ( char -- flag )  dup line-feed = swap 0< or ;  \ is it a line feed or the end of input?
: accept ( c-addr n1 -- n2 )  \ read a line, keep up to n1 bytes of it, and give their number
   over + over swap (accept)  begin line-end? 0= while key repeat  swap - ;

: decimal ( -- )  10 base ! ;  \ read and print numbers in base 10
: hex     ( -- )  16 base ! ;  \ read and print numbers in base 16

'A' '9' - 1- equate letter-gap
: <#    ( -- )       pad hld ! ;  \ start to format a number, from its last digit to its first
: hold  ( char -- )  \ put a character before the formatted text
   -1 hld +!  hld @ dup hold-floor u< picture-overflow ?throw  c! ;
: sign  ( n -- )     0< if '-' hold then ;  \ put a minus before the formatted text if n is negative
: #     ( ud1 -- ud2 )  \ format one digit
   0 base @ um/mod >r  base @ um/mod swap  dup 9 > letter-gap and + '0' + hold  r> ;
: #s    ( ud -- 0 0 )       begin # 2dup or 0= until ;          \ format all the remaining digits, and at least one
: #>    ( xd -- c-addr u )  2 needs  2drop  hld @ pad over - ;  \ end the formatting, and give the text
: (d.)  ( d -- c-addr u )   tuck dabs <# #s rot sign #> ;       \ the text of d
: d.    ( d -- )            2 needs  (d.) type space ;          \ print a double
: .     ( n -- )            s>d d. ;                            \ print a number and a space
: u.    ( u -- )            0 d. ;                              \ print an unsigned number

255 equate byte-mask
: >digit ( char -- u )  \ the value of a digit, or one beyond any base
   dup '9' > if  case-bit or 'a' - byte-mask and 10 +  else  '0' -  then ;
: >number ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 )  \ take digits into ud1, and give the text that is left
   begin  dup while  over c@ >digit dup base @ u< while
      >r 2swap  base @ * swap base @ um* rot +  r> 0 d+  2swap 1 /string
   repeat drop then ;
