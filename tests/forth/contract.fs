\ Uses the words of the host contract that the sources themselves use little or not at all.
\ `probe` appends the results to the image, so every host must get them right.

variable tally ( -- a-addr )
: sum-down ( -- n )  0 tally !  0 9 do  i tally +!  -3 +loop  tally @ ;
: fifth    ( -- n )  10 0 do  i 5 = if i unloop exit then  loop 0 ;
: letter   ( -- char )  s" abc" drop c@ ;
: nested   ( -- n )  0  5 0 ?do  0 0 ?do 1+ loop  2 0 do 1+ loop  loop ;

: probe ( -- )
   1000 7 / ,  1000 7 mod ,  -6 7 * ,  5 2 or 1- ,
   -30000 30000 < ,  -1 1 u< ,  30000 -30000 > ,
   sum-down ,  fifth ,  letter ,  $C000 14 rshift ,  %10 ,  nested ,  'A' , ;
