\ Code that keeps rewriting itself: each round stores a new constant into an instruction. Prints 51840.
code step ( n1 -- n2 )  0 x ldc,  tos tos x add,  next, end-code
: round ( n1 -- n2 )  10000 0 do  i ['] step 1+ c!  20 0 do step loop  loop ;
: main ( -- )  0  60 0 do round loop  u. cr ;
main bye
