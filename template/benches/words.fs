\ Calls, the compiler and numbers as text. `bootstrap diff --cost` counts its instructions.

: fib ( n1 -- n2 )  dup 2 < if exit then  dup 1- recurse  swap 2 - recurse + ;
: .table ( -- )  18 0 do  i . i fib u. cr  loop ;

: define ( -- )  s" : scaled ( n1 -- n2 ) dup 0< if negate then 355 113 */ ; 100 scaled ." evaluate ;
: definitions-made ( n -- )  0 do  define  loop cr ;

.table  50 definitions-made
