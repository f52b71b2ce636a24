\ Guess the number that the computer has in mind.

require random.fs

variable secret ( -- a-addr )

\ An empty line gives 0.
: ask ( -- n )  ." Your guess? "  0. pad dup 9 accept >number 2drop drop ;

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
