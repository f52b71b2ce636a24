\ The dictionary: a hash table of chains, newest word first.
\ A header is name, length, flags, link, and the word's address follows it.

: here  ( -- addr )  dp @ ;
: allot ( n -- )     here +  dup latest @ u<  over ceiling @ u> or -8 ?throw  dp ! ;
: ,     ( x -- )     here 2 allot ! ;
: c,    ( char -- )  here 1 allot c! ;
: bytes, ( addr u -- )  here swap dup allot cmove ;  \ append a copy

: >flags ( xt -- c-addr )  3 - ;
: >body  ( xt -- a-addr )  8 + ;
code flag? ( xt mask -- x )  \ the flags of xt that mask selects
   x d pop,  x x two sub,  x x one sub,  x x ld,  tos tos x and,  next,
end-code

\ Copies a name of at most 63 characters to name-buffer, in lower case and with its
\ length after it as in a header. 'A' to 'Z' are the bytes where (c + 13) / 26 is 3.
code fold ( c-addr u -- hash )
   lap pushr,  tos pushr,  x d pop,  name-buffer y ldv,  lap zero cp,
   tos nz-while,
      z x one ld+,  z low-byte,  z y st,
      13 w ldc,  z z w add,  26 w ldc,  z z w div,  z z two sub,  z z one sub,
      tos pushr,  tos y ld,  32 w ldc,  w w tos add,  tos w z cp?,  tos y one st+,
      33 w ldc,  lap lap w mul,  lap lap tos add,  tos popr,  tos tos one sub,
   nz-repeat,
   z popr,  z y st,  tos lap cp,  lap popr,  next,
end-code

\ Walks a chain for the name of length u in name-buffer. It compares cells a byte
\ apart from the end, so the first takes in the length and most words fail at once.
code (seek) ( u bucket -- xt | 0 )
   tos tos two add,
label next-word
   tos tos two sub,  tos tos ld,  tos nz-if,
   -5 x ldc,  x x tos add,  y d ld,  name-buffer 1- w ldv,  y y w add,
   label next-cell
      z x #t ld+,  w y #t ld+,  z z w sub,  z nz-if,  next-word jump,  patch,
      name-buffer 1- z ldv,  z z y sub,  z nz-if,  next-cell jump,  patch,
   patch,  d d two add,  next,
end-code

\ A word list is a number added to the hash: one name in two lists is in two chains.
variable current ( -- a-addr )  \ holds the word list that new words go into
: >bucket ( hash -- a-addr )  [ #buckets 1- ] literal and cells [ buckets ] literal + ;
: find-in ( c-addr u wid -- xt | 0 )
   over 1- 63 u< if  >r tuck fold r> + >bucket (seek)  else  drop 2drop 0  then ;
: find-in-forth ( c-addr u -- xt | 0 )  0 find-in ;
defer find-name ( c-addr u -- xt | 0 )
' find-in-forth is find-name

: immediate? ( xt -- flag )  [ immediate-bit ] literal flag? ;
: find ( c-addr -- c-addr 0 | xt 1 | xt -1 )
   dup count find-name dup if  nip dup immediate? 2* 1-  then ;
: read-name ( "name" -- c-addr u )  parse-name dup 0= -16 ?throw ;  \ a name must follow
: '         ( "name" -- xt )        read-name find-name dup 0= -13 ?throw ;

\ Until reveal, the link holds the address of the bucket.
: (header) ( kind c-addr u -- )
   building @ -29 ?throw  dup 63 u> -19 ?throw  here building !
   tuck fold current @ + >bucket  [ name-buffer ] literal rot 1+ bytes,
   swap c, ,  here latest ! ;
: header ( kind "name" -- )  read-name (header) ;
: reveal ( -- )  latest @ dup 2 - dup @  dup @ rot ! !  0 building ! ;

: immediate ( -- )  latest @ >flags dup c@ [ immediate-bit ] literal or swap c! ;
