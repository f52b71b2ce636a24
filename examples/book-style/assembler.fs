\ An assembler for gforth, in the manner of Forthkit's book. `gforth kernel.fs -e "save bye"` writes block0.bin.

[undefined] buffer: [if]  : buffer: ( u "name" -- )  create allot ;  [then]
$10000 constant memory-size ( -- u )
memory-size buffer: memory ( -- c-addr )  memory memory-size erase
variable next-byte ( -- a-addr )  memory next-byte !

warnings off
: host-c, ( char -- )   c, ;
: here ( -- taddr )      next-byte @ memory - ;
: c,   ( x -- )          next-byte @ c!  1 next-byte +! ;
: ,    ( x -- )          dup c, 8 rshift c, ;
: t!   ( x taddr -- )    memory +  2dup c!  swap 8 rshift swap 1+ c! ;
: t@   ( taddr -- u )    memory + count swap c@ 8 lshift or ;

: halves, ( low high -- )  4 lshift or c, ;
: three ( opcode "name" -- )  create host-c,  does> c@ halves, halves, ;
2 three ld+,  3 three st+,  4 three cp?,  5 three add,  6 three sub,  7 three mul,  8 three div,
9 three nand,  10 three shl,  11 three shr,  15 three write,
: halt, ( x -- )    0 halves, ;
: ldc,  ( v x -- )  1 halves, c, ;
: in,   ( x -- )    12 halves, ;
: out,  ( x -- )    13 halves, ;

: block-name ( u -- c-addr u )  0 <# #s #> s" block" 2swap s+ s" .bin" s+ ;
: save ( -- )
   0 block-name w/o create-file throw >r  memory here r@ write-file throw  r> close-file throw ;
