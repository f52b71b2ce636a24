\ Loops, bytes and arithmetic: the primes below 4000. `bootstrap diff --cost` counts its instructions.

4000 constant limit ( -- n )
create is-prime ( -- c-addr )  limit allot

: strike ( prime -- )  limit over dup * do  false is-prime i + c!  dup +loop drop ;
: sieve ( -- )
   is-prime limit true fill
   2 begin  dup dup * limit < while
      dup is-prime + c@ if dup strike then  1+
   repeat drop ;
: #primes ( -- n )  0  limit 2 do  is-prime i + c@ if 1+ then  loop ;

: rounds ( n -- )  0 do  sieve  loop ;
5 rounds  #primes . cr
