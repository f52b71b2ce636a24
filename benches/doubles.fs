\ Double arithmetic: a sum of products modulo 32749, 300000 steps. Prints 1113.
: step ( u i -- u2 )  >r  dup um*  r> 0 d+  32749 um/mod drop ;
: round ( u -- u2 )  10000 0 do  i step  loop ;
: main ( -- )  1  30 0 do round loop  . cr ;
main bye
