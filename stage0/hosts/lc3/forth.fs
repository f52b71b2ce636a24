\ A Forth for the LC-3, with thirteen words, six variables and no numbers.
\ forth.hex is what this assembles to, and is what the host boots.
\
\ r3 is the return stack, r4 the address of enter, r5 the thread, r6 the data stack.
\ A header is a link, an immediate flag, an xt, a length and the characters.

require lc3-assembler.fs

forward enter  forward token  forward next-header  forward run  forward back  forward stop
forward plain  forward blank  forward 'state  forward 'dp  forward 'latest  forward free
forward sp0  forward rp0  forward -backslash  forward question  forward leave
forward call-enter  forward last-header

\ Each header is a label too, so that the next one can link to it.
variable previous-header ( -- a-addr )  0 previous-header !
: link, ( -- )  previous-header @ ?dup if address, else 0 word, then ;
: header, ( flag "name" -- )
   here lc3-length @ ,  link,  previous-header !  word,  parse-name
   dup lc3-length @ + lc3-origin @ + 2 + word,  dup word,  0 ?do  dup i + c@ word,  loop drop ;

$3000 origin

\ Boot.
r6 sp0 ld,
r3 rp0 ld,
r4 enter lea,

\ The interpreter. It compares from the last character down to the length.
label interpret
token jsr,
r1 'latest ld,
label try
r2 r5 3 ldr,
label compare-next
r0 r1 r2 add,
r0 r0 3 ldr,
r7 r5 r2 add,
r7 r7 3 ldr,
r7 r7 not,
r0 r0 r7 add,          \ -1 if they are equal
r0 r0 not,
next-header brnp,
r2 r2 -1 addi,
compare-next brzp,
r2 r1 2 ldr,           \ found: its xt
r0 r1 1 ldr,
run brnp,              \ immediate
r0 'state ld,
run brz,
label append
r2 r5 0 str,           \ compile it
r5 r5 1 addi,
r5 'dp st,
interpret br,
label run
r5 back lea,
r2 jmp,
label back
interpret address,
label next-header
r1 r1 0 ldr,
try brnp,
r0 question lea,       \ no such word
puts,
label stop
halt,

\ Reads a name to where a header at dp would have it, and leaves dp in r5.
\ A backslash starts a comment. The end of input stops the machine.
label token
r1 r7 0 addi,          \ a trap overwrites r7
r5 'dp ld,
r2 r2 0 andi,
label read-key
getc,
r0 r0 0 addi,
stop brn,
r7 -backslash ld,
r7 r7 r0 add,
plain brnp,
label comment
getc,
r7 r0 -10 addi,
comment brnp,
label plain
r7 r0 -16 addi,
r7 r7 -16 addi,
blank brnz,
r2 r2 1 addi,
r7 r5 r2 add,
r0 r7 3 str,
read-key br,
label blank
r2 r5 3 str,
r2 r2 0 addi,
read-key brz,
r1 jmp,

label sp0  $F000 word,
label rp0  $FE00 word,
label -backslash  -92 word,
label question  '?' word,  21 word,  0 word,   \ the key 21 marks an error

\ A colon definition starts with this instruction, and a variable with a call of push-link.
label call-enter
r4 jsrr,
label enter
r3 r3 -1 addi,
r5 r3 0 str,
r5 r7 1 addi,
r0 r7 0 ldr,
r0 jmp,
label push-link
r0 r7 0 addi,
label push
r6 r6 -1 addi,
label replace
r0 r6 0 str,
label next
r0 r5 0 ldr,
r5 r5 1 addi,
r0 jmp,

\ The variables, each ( -- addr ). x, y and z are for the program's own use.
0 header, x
push-link jsr,  0 word,
0 header, y
push-link jsr,  0 word,
0 header, z
push-link jsr,  0 word,
0 header, state
push-link jsr,  label 'state  0 word,
0 header, dp
push-link jsr,  label 'dp  free address,
0 header, latest
push-link jsr,  label 'latest  last-header address,

\ : ( "name" -- )
0 header, :
token jsr,
r0 'latest ld,
r0 r5 0 str,
r5 'latest st,
r0 r0 0 andi,
r0 r5 1 str,
r2 r2 4 addi,
r2 r5 r2 add,
r2 r5 2 str,
r2 'state st,          \ any value but 0
r5 r2 0 addi,
r2 call-enter ld,
append br,

\ ; ( -- )
1 header, ;
r0 r0 0 andi,
r0 'state st,
r5 'dp ld,
r2 leave lea,
append br,

\ exit ( -- )
0 header, exit
label leave
r5 r3 0 ldr,
r3 r3 1 addi,
next br,

\ @ ( addr -- x )
0 header, @
r0 r6 0 ldr,
r0 r0 0 ldr,
replace br,

\ ! ( x addr -- )
0 header, !
r1 r6 0 ldr,
r0 r6 1 ldr,
r0 r1 0 str,
r6 r6 2 addi,
next br,

\ sp@ ( -- addr )
0 header, sp@
r0 r6 0 addi,
push br,

\ rp@ ( -- addr )
0 header, rp@
r0 r3 0 addi,
push br,

\ 0= ( x -- flag )
0 header, 0=
r0 r0 0 andi,
r1 r6 0 ldr,
replace brnp,
r0 r0 not,
replace br,

\ + ( n1 n2 -- n3 )
0 header, +
r1 r6 0 ldr,
r6 r6 1 addi,
r0 r6 0 ldr,
r0 r0 r1 add,
replace br,

\ nand ( x1 x2 -- x3 )
0 header, nand
r1 r6 0 ldr,
r6 r6 1 addi,
r0 r6 0 ldr,
r0 r0 r1 and,
r0 r0 not,
replace br,

\ key ( -- char )
0 header, key
getc,
push br,

\ emit ( char -- )
0 header, emit
r0 r6 0 ldr,
r6 r6 1 addi,
out,
next br,

\ bye ( -- )
label last-header
0 header, bye
halt,
label free

end-program
