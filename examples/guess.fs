\ Guess the number that the computer has in mind.

require random.fs

variable secret ( -- a-addr )

: skip-blanks ( c-addr1 u1 -- c-addr2 u2 )
   begin  over c@ bl =  over and while  1 /string  repeat ;

\ Gives 0 for an empty line, and asks again after one that is no number.
: ask ( -- n )
   begin
      ." Your guess? "
      0. pad dup 20 accept -trailing skip-blanks >number nip nip
   while  drop ." That is no number." cr  repeat ;

: judge ( n -- done? )
   dup 0= if  drop ." It was " secret ? cr  true exit  then
   dup secret @ < if  ." Higher." cr  then
   dup secret @ > if  ." Lower." cr  then
   secret @ =  dup if  ." Right!" cr  then ;

: play ( -- )
   time&date + + + + + seed !  100 random 1+ secret !
   ." I have a number from 1 to 100. An empty line gives up." cr
   begin ask judge until ;

play
