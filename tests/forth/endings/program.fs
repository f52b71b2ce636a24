\ Images are saved, and what a saved program boots into runs it and leaves.

: greet ( -- )  ." hello" ;
: size-of ( c-addr u -- ud )  r/o open-file throw  dup file-size throw  rot close-file throw ;
t{ s" system.bin" save-system  s" system.bin" size-of -> here 0 }t
t{ write-boot-block  s" block0.bin" size-of -> here 0 }t
t{ action-of main  ' greet s" greet.bin" save-program  s" greet.bin" size-of -> action-of main here 0 }t

\ These are the system's own words, from its private list.
get-order 1 swap 1+ set-order
0 ends" hello"
hosted off  run-program
