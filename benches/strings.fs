\ Strings: reverse, compare and search 200 characters, 1500 times. Prints 4500.
200 constant size
create text  size allot
create copy  size allot
: write ( -- )  size 0 do  i 7 * 26 mod 97 +  text i + c!  loop  33 text size + 1- c! ;
: reverse ( -- )  size 0 do  text i + c@  copy size + 1- i - c!  loop ;
: round ( n -- n+3 )
   reverse  copy size text size compare 0< -
   text copy size move  copy size text size compare 0= -
   text size  text size + 4 - 4  search nip nip - ;
: main ( -- )  write  0  1500 0 do round loop  . cr ;
main bye
