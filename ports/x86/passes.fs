\ The bytes of a program, and its labels. A program is read three times, so that a label may be
\ used above its place: to learn the names, to settle the addresses, and to check them.

5120 constant /program ( -- u )
create program ( -- addr )  /program allot
variable size ( -- a-addr )
0 value origin ( -- addr )
0 value pass   ( -- n )

: last-pass? ( -- flag )  pass 3 = ;
: next-pass  ( -- )       pass 1+ to pass  0 size ! ;
: address    ( -- addr )  origin size @ + ;

: check" ( flag "text" -- )  \ stop with this text, if the flag is false in the last pass
   '"' parse rot 0= last-pass? and if  type cr abort  then  2drop ;

: byte, ( char -- )
   size @ /program = abort" the program is too long"
   program size @ + c!  1 size +! ;
: word,   ( x -- )          dup byte, 8 rshift byte, ;
: dword,  ( d -- )          swap word, word, ;
: qword,  ( ud -- )         dword, 0. dword, ;
: text,   ( c-addr u -- )   bounds ?do i c@ byte, loop ;
: pad-to, ( u -- )          dup size @ u< abort" the code runs past its room"  size @ ?do 0 byte, loop ;

wordlist constant labels ( -- wid )
get-order labels swap 1+ set-order

: move-label ( xt -- )
   >body  dup @ address <> last-pass? and abort" this label has moved"
   address swap ! ;
: ?unused ( "name" -- "name" )
   >in @  bl word find nip abort" a word has this name already"
   >in ! ;
: new-label ( "name" -- )
   get-current  labels set-current  create address ,  set-current
   does> @ ;
: label ( "name" -- )
   >in @ parse-name labels search-wordlist if  nip move-label exit  then
   >in !  ?unused new-label ;

\ In the first pass a name that is no number is taken for a label further down.
$7777 constant somewhere ( -- addr )
action-of number constant read-number ( -- xt )
:noname ( c-addr u -- i*x )
   pass 1 = if  read-number catch if 2drop somewhere then  else  read-number execute  then ; is number
