\ Exceptions: 2 million catches, of which one in four throws from two calls down. Prints 1024.
: check ( n -- n )  dup 3 and 0= 5 and throw ;
: work ( n1 -- n2 )  check 1+ ;
: try ( sum1 n -- sum2 )  ['] work catch ?dup if nip then  + 4095 and ;
: round ( sum1 -- sum2 )  10000 0 do  i try  loop ;
: main ( -- )  0  200 0 do round loop  . cr ;
main bye
