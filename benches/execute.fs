\ Indirect calls: a table of eight operations run through execute, 10 million calls. Prints 300.
:noname 1+ ;  :noname 3 * ;  :noname 5 - ;  :noname 2/ ;
:noname 77 xor ;  :noname dup + ;  :noname 1000 swap - ;  :noname 9 + ;
create operations  , , , , , , , ,
: apply ( n1 i -- n2 )  dup 3 rshift xor 7 and cells operations + @ execute  1023 and ;
: round ( n1 -- n2 )  10000 0 do  i apply  loop ;
: main ( -- )  1  1000 0 do round loop  . cr ;
main bye
