\ Numbers, in and out: 12, -12 and 'A'.

: digits ( c-addr u -- n flag )
   0 >r  begin  dup while
      step '0' -  dup 10 u< 0= if  2drop r> drop 0 exit  then  r> 10 * + >r
   repeat  2drop r> 0 0= ;
: number? ( c-addr u -- n flag )
   over c@ 39 =  over 3 = and if  drop 1+ c@ 0 0= exit  then
   over c@ '-' = if  step drop digits swap negate swap  else  digits  then ;
: number ( c-addr u -- n )  2dup number? if  nip nip  else  drop unknown  then ;
t' number is use-other

: . ( n -- )  \ the digits wait on the stack, above a 0
   dup 0< if  '-' emit negate  then
   0 swap  begin  dup 10 / swap over 10 * - '0' + swap  dup while  repeat  drop
   begin ?dup while emit repeat  space ;
