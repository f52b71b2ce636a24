\ Bit twiddling: a 15-bit CRC and a count of ones for 30000 numbers, 30 times. Prints 12923.
: crc ( u1 byte -- u2 )  xor  8 0 do  dup 1 rshift swap 1 and negate 16385 and xor  loop ;
: ones ( u -- n )  0 swap begin  dup while  dup 1- and  swap 1+ swap  repeat drop ;
: round ( u1 -- u2 )  30000 0 do  i 255 and crc  i ones xor  loop ;
: main ( -- )  1  30 0 do round loop  . cr ;
main bye
