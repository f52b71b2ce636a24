\ Core extension, and the words beyond the standard.

t{ 1 2 3 2 pick -> 1 2 3 1 }t   t{ 1 2 3 2 roll 0 roll -> 2 3 1 }t   t{ 1 2 3 -rot -> 3 1 2 }t
t{ $8000 $7000 $9000 within  5 0 5 within -> true false }t
t{ 1 1 <= 1 2 >= -1 1 u<= -1 1 u>= 0 0<= -1 0>= 5 0> -> true false false true true false true }t
t{ 12 10 nand cell 5 2 bounds noop -> -9 2 7 5 }t
t{ pad on pad @ pad off pad @ -> true false }t
t{ octal 17 binary 11 decimal -> 15 3 }t   t{ dp @ -> here }t

: name ( n -- n )  case 1 of 10 endof 2 of 20 endof 99 swap endcase ;
: pair ( -- i*x )  1 2 2>r 2r@ 2r> ;
t{ 1 name 2 name 3 name -> 10 20 99 }t   t{ pair -> 1 2 1 2 }t   t{ latest @ -> ' pair }t

5 value level
: raise ( -- )  level 1+ to level ;
t{ raise raise level -> 7 }t   t{ thrown 1 to raise| -> -32 }t
defer action
t{ ' action catch -> -257 }t   t{ ' 1+ is action  1 action action-of action -> 2 ' 1+ }t

t{ s\" a\x41\q\\" drop 2@ -> $5C22 $4161 }t
t{ s" one" s" two"  : escaped s\" x\t" ;  drop c@ nip swap c@ -> 't' 'o' }t
t{ escaped s\" x\x09" same? -> true }t
: counted ( -- c-addr )  c" abc" ;
t{ counted count s" abc" same? -> true }t

t{ here marker undo  : marked-away ;  10 buffer: space-too  undo
   here = [defined] marked-away -> true false }t

: count-down ( n -- 0 )  dup if 1- tail-recurse then ;
: nest ( -- n )  3 [: [: 2 * ;] execute 1+ ;] execute ;
: inner ( n -- n )  [: dup if dup 1- recurse + then ;] execute ;
t{ 30000 count-down nest 4 inner -> 0 7 10 }t   t{ [: 8 ;] execute -> 8 }t

\ A jump may land between two words that the peephole pass would fuse.
variable cell-a   7 constant seven
: landing ( n flag -- n )  if 1 else 2 then + ;
: looping ( -- n )  1 1 begin + dup 8 > 0= while dup repeat ;
: fused ( n -- i*x )  dup cell-a !  cell-a @ seven + 3 - 2 * 6 and  over 5 <  2 pick 5 >  3 pick 5 = ;
t{ 10 true landing 10 false landing looping -> 11 12 16 }t
t{ 5 fused -> 5 2 false false true }t   t{ -32768 fused -> -32768 0 true false false }t

\ Nor may a cell that a program lays, or an address that it takes, be lost between two.
: d, ( -- )  ['] dup , ; immediate
: if' ( -- orig )  postpone 0branch here 0 , ; immediate
: then' ( orig -- )  here swap ! ; immediate
: by-dp' ( orig -- )  dp @ swap ! ; immediate
: laid ( n -- n n )  5 d, + ;
: jumped ( n1 n2 flag -- n )  if' drop 5 then' + ;
: jumped-too ( n1 n2 flag -- n )  if' drop 5 by-dp' + ;
t{ 1 laid  1 2 0 jumped  1 2 0 jumped-too -> 1 10 3 3 }t
: offset ( n -- addr )  cell-a + ;
t{ 2 offset -> cell-a cell+ }t

: endif ( orig -- )  [compile] then ; immediate compile-only
t{ thrown endif|  :noname if 1 endif ; 0 swap execute -> -14 }t

create outside 5 ,  does> @ 1+ ; immediate
: inside ( "name" -- )  create 7 ,  [: does> @ 1- ;] execute ;
inside quoted
t{ outside quoted  ' outside immediate? 0<> -> 6 6 true }t   t{ thrown : plain ; does> ;| -> -31 }t
