\ The first words in Forth.

: nip   ( x1 x2 -- x2 )              swap drop ;
: rot   ( x1 x2 x3 -- x2 x3 x1 )     >r swap r> swap ;
: ?dup  ( x -- 0 | x x )             dup if dup then ;
: 2dup  ( x1 x2 -- x1 x2 x1 x2 )     over over ;
: 2drop ( x1 x2 -- )                 drop drop ;
: 1+    ( n1 -- n2 )                 1 + ;
: negate ( n1 -- n2 )                0 swap - ;
: invert ( x1 -- x2 )                dup nand ;
: and   ( x1 x2 -- x3 )              nand invert ;
: or    ( x1 x2 -- x3 )              invert swap invert nand ;
: =     ( x1 x2 -- flag )            - 0= ;
: <>    ( x1 x2 -- flag )            = 0= ;
: 0<    ( n -- flag )                15 rshift negate ;
: u<    ( u1 u2 -- flag )            over 0< over 0< = if - else nip then 0< ;
: +!    ( n addr -- )                swap over @ + swap ! ;
: c@    ( c-addr -- char )           @ 255 and ;
: c!    ( char c-addr -- )           dup 1+ c@ 8 lshift  rot 255 and or  swap ! ;
: count ( c-addr1 -- c-addr2 char )  dup 1+ swap c@ ;
: step  ( c-addr1 u1 -- c-addr2 u2 char )  1 - swap count rot swap ;  \ take the first character
: type  ( c-addr u -- )              begin dup while step emit repeat 2drop ;
: space ( -- )                       32 emit ;
: cr    ( -- )                       10 emit ;

latest-cell constant latest ( -- addr )
flags-field constant flags-field ( -- u )
name-field constant name-field ( -- u )
: name  ( header -- c-addr u )  name-field + count ;
: words ( -- )  latest @ begin ?dup while  dup name type space  @ repeat  cr ;
t' words boots
