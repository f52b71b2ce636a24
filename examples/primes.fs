\ The prime numbers below 200.

: divides? ( n divisor -- flag )  mod 0= ;

: prime? ( n -- flag )
   dup 2 ?do
      dup i divides? if  drop false unloop exit  then
   loop  drop true ;

: primes ( limit -- )  2 do  i prime? if i . then  loop  cr ;

200 primes
