\ Defining words: arrays and counters made with create does>, 3 million calls. Prints 1000.
: array ( n "name" -- )  create cells allot  does> swap cells + ;
: counter ( "name" -- )  create 0 ,  does> dup @ 1+ 1023 and dup rot ! ;
1024 array slots
counter next-slot
: round ( -- )  1000 0 do  1 next-slot slots +!  i slots @ drop  loop ;
: clear ( -- )  1024 0 do  0 i slots !  loop ;
: main ( -- )  clear  1024 0 do round loop  5 slots @ . cr ;
main bye
