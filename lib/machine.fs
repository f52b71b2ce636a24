\ The machine of docs/machine.md in standard Forth, for exploring at a prompt.
\
\ A Forth with 16-bit cells has no room for all 64 KiB, so there the memory is 8 KiB
\ and addresses wrap at that. Define memory-size first to choose another power of two.

include support/guarded.fs

[undefined] memory-size [if]
   1 cells 2 > [if] 256 256 * [else] 8192 [then] constant memory-size ( -- u )
[then]

create memory ( -- addr )  memory-size chars allot
create registers ( -- a-addr )  16 cells allot
variable halted ( -- a-addr )       \ holds true after HALT
variable halt-status ( -- a-addr )  \ holds HALT's status

: reg  ( n -- a-addr )  15 and cells registers + ;  \ the cell that holds register n
: reg@ ( n -- u )       reg @ ;
: reg! ( x n -- )       swap $FFFF and swap reg ! ;
: reg+! ( x n -- )      tuck reg@ + swap reg! ;

: >memory ( addr -- c-addr )  memory-size 1- and chars memory + ;
: mem-c@  ( addr -- char )    >memory c@ ;                             \ fetch a byte of the machine
: mem-c!  ( x addr -- )       swap 255 and swap >memory c! ;           \ store one
: mem@    ( addr -- u )       dup mem-c@ swap 1+ mem-c@ 8 lshift or ;  \ fetch a cell of the machine
: mem!    ( x addr -- )       2dup mem-c!  swap 8 rshift swap 1+ mem-c! ;  \ store one

\ The console.
create one-byte ( -- c-addr )  1 chars allot
: read-byte ( fileid -- char | -1 )  one-byte 1 rot read-file throw if one-byte c@ else -1 then ;
[defined] stdin [if]  : console-key ( -- char | -1 )  stdin read-byte ;
[else]                : console-key ( -- char | -1 )  key ;
[then]
defer machine-key  ( -- char | -1 )  ' console-key is machine-key  \ what IN does
defer machine-emit ( char -- )       ' emit is machine-emit        \ what OUT does

2variable fed ( -- a-addr )
: fed-key ( -- char | -1 )  fed 2@ if  c@  fed 2@ 1 /string fed 2!  else  drop -1  then ;
: feed    ( c-addr u -- )   fed 2!  ['] fed-key is machine-key ;  \ make this text all of the input

\ Blocks are files in the current folder.
: hold-text  ( c-addr u -- )  begin  dup while  1- 2dup chars + c@ hold  repeat 2drop ;
: block-file ( n -- c-addr u )
   base @ >r decimal  0 <# s" .bin" hold-text #s s" block" hold-text #>  r> base ! ;
: read-into ( fileid addr u -- )
   0 ?do
      over read-byte  dup 0< if drop leave then
      over i + mem-c!
   loop  drop close-file throw ;
: block-read ( n addr u -- )
   rot block-file r/o bin open-file if  drop 2drop exit  then
   rot rot read-into ;
: block-write ( n addr u -- )
   rot block-file w/o bin create-file throw  rot rot
   0 ?do  2dup i + >memory 1 rot write-file throw  loop  drop close-file throw ;

\ The instructions. Each takes its x field, and fetches the rest.
: fetch   ( -- byte )          0 reg@ mem-c@  1 0 reg+! ;
: fields  ( x -- z y x )       fetch dup 15 and swap 4 rshift rot ;
: sources ( x -- z u1 u2 )     fields swap reg@ swap reg@ ;
: result  ( z x -- )           swap reg! ;
: size    ( u1 -- u2 )         dup $8000 and if negate $FFFF and then ;

: op-halt  ( x -- )  reg@ 255 and halt-status !  true halted ! ;
: op-ldc   ( x -- )  fetch dup 128 and 2* - result ;
: op-ld+   ( x -- )  fields >r  dup reg@ mem@ rot reg!  r> reg@ swap reg+! ;
: op-st+   ( x -- )  fields >r  swap reg@ over reg@ mem!  r> reg@ swap reg+! ;
: op-cp?   ( x -- )  sources if 2drop else result then ;
: op-add   ( x -- )  sources + result ;
: op-sub   ( x -- )  sources - result ;
: op-mul   ( x -- )  sources * result ;
: op-div   ( x -- )
   sources  dup 0= if  -2 0 reg+!  -10 throw  then
   2dup xor $8000 and >r
   swap size 0 rot size um/mod nip
   r> if negate then  result ;
: op-nand  ( x -- )  sources and invert result ;
: op-shl   ( x -- )  sources dup 16 u< if lshift else 2drop 0 then  result ;
: op-shr   ( x -- )  sources dup 16 u< if rshift else 2drop 0 then  result ;
: op-in    ( x -- )  machine-key result ;
: op-out   ( x -- )  reg@ 255 and machine-emit ;
: op-read  ( x -- )  sources rot reg@ rot rot block-read ;
: op-write ( x -- )  sources rot reg@ rot rot block-write ;

create instructions ( -- a-addr )
   ' op-halt , ' op-ldc ,  ' op-ld+ , ' op-st+ , ' op-cp? , ' op-add , ' op-sub ,  ' op-mul ,
   ' op-div ,  ' op-nand , ' op-shl , ' op-shr , ' op-in ,  ' op-out , ' op-read , ' op-write ,

: step ( -- )  \ execute one instruction, unless the machine has halted; throw -10 at a division by zero
   halted @ if exit then
   fetch dup 15 and
   swap 4 rshift cells instructions + @ execute ;
: steps  ( u -- )     0 ?do step loop ;                                \ execute u instructions
: run    ( -- )       begin  step halted @ until ;                     \ run until HALT
: run-to ( addr -- )  begin  step  dup 0 reg@ = halted @ or until drop ;  \ run until pc is addr

: hard-reset ( -- )  \ zero the memory and the registers
   memory memory-size erase  registers 16 cells erase  false halted !  0 halt-status ! ;
: load-image ( c-addr u -- )  \ hard-reset, and put the named file at address 0
   r/o bin open-file throw  hard-reset
   dup file-size throw  memory-size 0 2swap du< if
      close-file  true abort" the image is larger than the memory"
   then
   0 memory-size read-into ;
: reboot ( -- )  0 block-file load-image run ;  \ load block0.bin and run it

: .digits ( u n -- )  base @ >r hex  0 swap <# 0 do # loop #> type  r> base ! ;
: dump-registers ( -- )  \ print the registers in hex
   16 0 do
      [char] r emit i 1 .digits
      [char] = emit i reg@ 4 .digits
      i 7 and 7 = if cr else space then
   loop ;
: dump-memory ( addr u -- )  \ print bytes of the machine in hex
   dup 0 ?do
      i 15 and 0= if  over i + 4 .digits space  then
      space over i + mem-c@ 2 .digits
      i 15 and 15 = over i 1+ = or if cr then
   loop 2drop ;

hard-reset
