\ Strings and characters.

private
63 equate max-name
: lower    ( c-addr1 u1 -- c-addr2 u2 )  [ max-name ] literal umin folded ;  \ a copy that the next look-up spoils
: or-name= ( c-addr1 u1 flag1 c-addr2 u2 -- c-addr1 u1 flag2 )  rot >r name= r> or ;
: copy-to-end ( c-addr1 u1 c-addr2 u2 -- )  + over - swap cmove ;

public
 7 constant #bell ( -- char )  \ the bell
 8 constant #bs   ( -- char )  \ backspace
 9 constant #tab  ( -- char )  \ the tab
10 constant #lf   ( -- char )  \ the line feed
13 constant #cr   ( -- char )  \ the carriage return
27 constant #esc  ( -- char )  \ escape

: place   ( c-addr1 u c-addr2 -- )  2dup 2>r 1+ swap move  2r> c! ;  \ store a string as a counted one
: +place  ( c-addr1 u c-addr2 -- )  2dup 2>r count + swap cmove  2r> tuck c@ + swap c! ;  \ add to a counted string
: string, ( c-addr u -- )           dup c, bytes, ;       \ append a counted string
: ,"      ( "text" -- )             '"' parse string, ;   \ append the text up to " as a counted string
: .\"     ( "text" -- )  postpone s\" state @ if postpone type else type then ; immediate  \ print, with the escapes of s\"
synonym s, string,             ( c-addr u -- )         \ the same as string,
synonym parse-word parse-name  ( "name" -- c-addr u )  \ the same as parse-name
synonym name parse-name        ( "name" -- c-addr u )  \ the same as parse-name

: scan ( c-addr1 u1 char -- c-addr2 u2 )  \ the string from its first char on
   >r begin  dup while  over c@ r@ <> while  1 /string  repeat then  rdrop ;
: skip ( c-addr1 u1 char -- c-addr2 u2 )  \ the string without the chars at its start
   >r begin  dup while  over c@ r@ = while  1 /string  repeat then  rdrop ;
: str= ( c-addr1 u1 c-addr2 u2 -- flag )  compare 0= ;  \ are the strings equal?
: str< ( c-addr1 u1 c-addr2 u2 -- flag )  compare 0< ;  \ does the first sort before the second?
: string-prefix? ( c-addr1 u1 c-addr2 u2 -- flag )  tuck 2>r umin 2r> str= ;  \ does the first start with the second?
: toupper ( char1 -- char2 )  dup 'a' [ 'z' 1+ ] literal within [ 'a' 'A' - ] literal and - ;  \ a letter as a capital

: save-mem ( addr1 u -- addr2 u )  tuck dup allocate throw dup >r swap cmove  r> swap ;  \ a copy in the heap
: s+ ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 )  \ the two strings joined, in the heap
   2tuck nip + save-mem  2tuck copy-to-end ;

private
\ A byte of UTF-8 after the first has this bit, and six bits of the character.
%10000000 constant trailing-bit ( -- bit )
: .trailing  ( u -- )                        %111111 and trailing-bit or emit ;
: one-longer ( lead limit -- lead2 limit2 )  >r  dup 1 rshift or  r> 2/ ;

\ If u is below limit it is the first byte, in which lead has the bits to set.
: .utf-8 ( lead limit u -- )
   2dup u> if  nip or emit exit  then
   >r  one-longer r@ 6 rshift recurse  r> .trailing ;

public
: xemit ( u -- )  \ print a character as UTF-8
   dup trailing-bit u< if  emit exit  then
   trailing-bit dup 2/ rot .utf-8 ;
