\ Memory.

create row ( -- addr )  8 allot
: reset ( -- )      8 0 do  i 1+ row i + c!  loop ;
: shown ( -- i*n )  8 0 do  row i + c@  loop ;

t{ reset shown -> 1 2 3 4 5 6 7 8 }t   t{ 9 row @ -> 9 $0201 }t
t{ 9 $1234 row 1+ !  shown -> 9 1 $34 $12 4 5 6 7 8 }t
t{ reset 9 $0102 row +!  shown -> 9 3 3 3 4 5 6 7 8 }t
t{ reset 9 $1FE row 2 + c!  shown -> 9 1 2 $FE 4 5 6 7 8 }t
t{ reset row 2@ -> $0403 $0201 }t   t{ 7 6 row 2!  shown -> 6 0 7 0 5 6 7 8 }t
t{ 5 cell+ 5 cells 5 char+ 5 chars 5 aligned here align here - -> 7 10 6 5 5 0 }t
t{ reset row 1+ count -> row 2 + 2 }t   t{ 10 3 bounds -> 13 10 }t   t{ 10 7 2 /string -> 12 5 }t

t{ reset 9 row row 4 + 3 cmove  shown -> 9 1 2 3 4 1 2 3 8 }t
t{ reset row row 1+ 3 cmove  shown -> 1 1 1 1 5 6 7 8 }t
t{ reset 9 row 1+ row 2 + 4 cmove>  shown -> 9 1 2 2 3 4 5 7 8 }t
t{ reset row 5 + row 1+ 2 cmove>  shown -> 1 6 7 4 5 6 7 8 }t
t{ reset row row 4 + 0 cmove  row row 4 + 0 cmove>  row 0 9 fill  shown -> 1 2 3 4 5 6 7 8 }t
t{ reset row row 2 + 5 move  shown -> 1 2 1 2 3 4 5 8 }t
t{ reset row 2 + row 5 move  shown -> 3 4 5 6 7 6 7 8 }t
t{ reset 7 row 2 + 3 0 fill  row 6 + 1 9 fill  shown -> 7 1 2 0 0 0 6 9 8 }t
t{ thrown 1 2 cmove| -> -4 }t   t{ thrown 1 2 cmove>| -> -4 }t   t{ thrown 1 2 fill| -> -4 }t

t{ 9 1 row 8 write-block -> 9 }t   t{ 9 row 8 write-image -> 9 }t
