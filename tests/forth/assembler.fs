\ What each word of the assembler lays down. tools.fs runs such code.

variable start ( -- a-addr )
: laying ( -- )      here start ! ;
: laid   ( -- i*n )  here start @ ?do i c@ loop ;

t{ laying 1 halt, 2 in, 3 out, -1 4 ldc, 1 2 2nybbles, 1 2 3 4 4nybbles, laid -> 1 $C2 $D3 $14 $FF $21 $43 $21 }t
t{ laying 1 2 3 ld+, 1 2 3 st+, 1 2 3 cp?, 1 2 3 add, laid -> $23 $21 $33 $21 $43 $21 $53 $21 }t
t{ laying 1 2 3 sub, 1 2 3 mul, 1 2 3 div, 1 2 3 nand, laid -> $63 $21 $73 $21 $83 $21 $93 $21 }t
t{ laying 1 2 3 shl, 1 2 3 shr, 1 2 3 read, 1 2 3 write, laid -> $A3 $21 $B3 $21 $E3 $21 $F3 $21 }t
t{ thrown 16 halt,|  thrown 128 1 ldc,| -> -2 -2 }t

code bits ( n1 n2 -- and or not )
   y popd,  x popd,  z x y and,  z pushd,  z x y or,  z pushd,  z x not,  z pushd,  ret,
end-code
code either ( n1 n2 -- n3 )  x d pop,  tos tos x or,  x tos tos or,  ret, end-code
t{ 12 10 bits 12 10 either -> 8 14 -13 14 }t
code to-five ( n -- 5 )   begin,  ' 1+ call,  ' dup call,  5 literal,  ' = call,  until,  ret, end-code
code for-ever ( n -- )    begin,  ' dup call,  ' throw call,  ' 1+ call,  again,  end-code
code triangle ( n -- n )  x popd,  y zero cp,  x nz-while,  y y x add,  x x one sub,  nz-repeat,  y pushd,  next, end-code
t{ 0 to-five  0 ' for-ever catch nip  4 triangle -> 5 1 10 }t
t{ [defined] tos  also assembler [defined] tos  editor [defined] tos  previous -> false true false }t
t{ also assembler  pc #f zero -  previous -> 0 0 }t
