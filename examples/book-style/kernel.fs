\ A small subroutine-threaded kernel. It has no : and no comments until it has read bootstrap.fs. It knows only
\ decimal numbers, says ok after each line, and carries on after a word that it does not know.

require assembler.fs

0 constant pc   ( -- reg )
1 constant zero ( -- reg )
3 constant two  ( -- reg )
4 constant four ( -- reg )
9 constant x    ( -- reg )
10 constant y   ( -- reg )
13 constant d   ( -- reg )
14 constant r   ( -- reg )

: ldv,  ( v reg -- )    pc two ld+, , ;
: jump, ( taddr -- )    pc pc zero ld+, , ;
: push, ( reg ptr -- )  dup dup four sub,  zero st+, ;
: pop,  ( reg -- )      d four ld+, ;
: call, ( taddr -- )    pc r push,  jump, ;
: ret,  ( -- )          x r four ld+,  pc x four add, ;
: lit,  ( x -- )        x ldv,  x d push, ;
: test, ( -- orig )     x pop,  0 y ldv,  here 2 -  pc y x cp?, ;
: skip, ( -- orig )     0 jump,  here 2 - ;
: land, ( orig -- )     here swap t! ;

variable newest ( -- a-addr )  $FFFF newest !
: header, ( "name" -- )  newest @ here newest ! ,  parse-name dup c,  bounds ?do i c@ c, loop ;
: name ( header -- c-addr u )  memory + 2 + count $7F and ;
: t-find ( c-addr u -- taddr | 0 )
   newest @ begin  dup $FFFF <> while
      >r 2dup r@ name str= if  2drop r> name + memory - exit  then  r> t@
   repeat  drop 2drop 0 ;

\ `def NAME words ;` compiles a word of the kernel. A name that starts with a tilde is run by gforth.
: use ( i*x c-addr u -- j*x )
   over c@ '~' = if  1 /string evaluate exit  then
   2dup t-find ?dup if  call, 2drop exit  then
   s>number? 0= abort" the kernel has no such word"  drop lit, ;
: def ( "name words ;" -- )
   header, begin  parse-name dup 0= if  2drop refill drop  else  2dup s" ;" str= if  2drop ret, exit  then  use  then  again ;
: if     ( -- orig )            test, ;
: else   ( orig1 -- orig2 )     skip, swap land, ;
: then   ( orig -- )            land, ;
: begin  ( -- dest )            here ;
: while  ( dest -- orig dest )  test, swap ;
: repeat ( orig dest -- )       jump, land, ;
: exit   ( -- )                 ret, ;
: var    ( x "name" -- )        header,  here 12 + lit,  ret,  , ;
: prim   ( "name" -- )          header,  x pop,  y pop, ;
: result ( -- )                 x d push,  ret, ;

2 two ldc,  4 four ldc,  memory-size 2 + d ldv,  memory-size r ldv,  skip,

header, drop  x pop,  ret,
header, dup   x d zero ld+,  result
prim swap     x d push,  y d push,  ret,
prim over     y d push,  x d push,  y d push,  ret,
prim +        x y x add,  result
prim -        x y x sub,  result
prim *        x y x mul,  result
prim /        x y x div,  result
prim and      x y x nand,  x x x nand,  result
prim lshift   x y x shl,  result
prim rshift   x y x shr,  result
prim !        y x zero st+,  ret,
header, @     x pop,  x x zero ld+,  result
header, key   x in,  result
header, emit  x pop,  x out,  ret,
header, execute  x pop,  pc x zero cp?,
header, exit  x r four ld+,  ret,
header, >r    x pop,  y r zero ld+,  x r zero st+,  pc y four add,
header, r>    y r four ld+,  x r four ld+,  x d push,  pc y four add,
header, depth x two d sub,  x x four div,  result
header, bye   zero halt,
prim write-block  11 pop,  11 y x write,  ret,

0 var dp  0 var latest  0 var state  0 var >in  0 var #line
def 0= ~if 0 ~exit ~then -1 ;
def c@ @ 255 and ;
def c! dup 1 + @ >r swap over ! r> swap 1 + ! ;
def here dp @ ;
def allot here + dp ! ;
def , here ! 2 allot ;
def c, here c! 1 allot ;
def type ~begin dup ~while over c@ emit 1 - swap 1 + swap ~repeat drop drop ;

def line $FA00 ;
def refill 0 >in ! 0 ~begin key dup 10 - ~while over line + c! 1 + 255 and ~repeat drop #line ! ;
def peek >in @ #line @ - ~if line >in @ + c@ ~exit ~then -1 ;
def step >in @ 1 + >in ! ;
def parse-name ~begin peek 32 - 0= ~while step ~repeat
   line >in @ + ~begin 32 peek - 15 rshift ~while step ~repeat line >in @ + over - ;

def same? ~begin dup ~while 1 - >r over r> dup >r + c@ over r> dup >r + c@ - ~if r> drop drop drop 0 ~exit ~then r> ~repeat
   drop drop drop 1 ;
def named? 2 + over over c@ 127 and - ~if drop drop drop 0 ~exit ~then 1 + swap same? ;
def find latest @ ~begin dup 1 + ~while
      >r over over r> dup >r named? ~if drop drop r> ~exit ~then r> @
   ~repeat drop drop drop 0 ;
def >code 2 + dup c@ 127 and + 1 + ;
def ' parse-name find >code ;

\ The running kernel lays the same instructions as the macros above.
def jump, $0021 , , ;
def call, $EE64 , $E031 , jump, ;
def lit, $0923 , , $DD64 , $D931 , ;
def test, $D924 , $0A23 , here 0 , $A049 , ;
def header, here latest @ , latest ! parse-name dup c, ~begin dup ~while over c@ c, 1 - swap 1 + swap ~repeat drop drop ;
def immediate latest @ 2 + dup c@ 128 + swap c! ;
def ] 1 state ! ;
def ret, $E924 , $9054 , ;
def ; ret, 0 state ! ;
$80 newest @ memory + 2 + tuck c@ or swap c!

def number 0 >r ~begin dup ~while
      over c@ 48 - dup 10 - 15 rshift over 15 rshift 0= and 0= ~if drop drop drop r> 0 ~exit ~then
      r> 10 * + >r 1 - swap 1 + swap
   ~repeat drop drop r> 1 ;
def interpret over over find dup ~if
      >r drop drop r> dup >code swap 2 + c@ 128 and 0= state @ and ~if call, ~else execute ~then ~exit
   ~then drop
   over over number ~if >r drop drop r> state @ ~if lit, ~then ~else drop type 63 emit ~then ;
def quit ~begin refill ~begin parse-name dup ~while interpret ~repeat drop drop 32 emit 111 emit 107 emit 10 emit 1 ~while ~repeat ;

land,  s" quit" t-find jump,
here s" dp" t-find 12 + t!  newest @ s" latest" t-find 12 + t!
