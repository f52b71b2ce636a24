\ The 16 instructions, and the few that are made of them.

: 2nybbles, ( lo hi -- )  \ lay one byte from its halves
   2dup or 16 u< 0= abort" operand out of range: a register is 0 to 15"  4 lshift or c, ;
: 4nybbles, ( z y x opcode -- )  2nybbles, 2nybbles, ;  \ lay an instruction of three registers

: halt,  ( x -- )       0 2nybbles, ;  \ stop with status x
: ldc,   ( v x -- )                    \ x = v
   over 128 + 256 u< 0= abort" operand out of range: ldc, takes -128 to 127; use ldv,"
   1 2nybbles, c, ;
: ld+,   ( z y x -- )   2 4nybbles, ;  \ z = the cell at y; y += x
: st+,   ( z y x -- )   3 4nybbles, ;  \ the cell at y = z; y += x
: cp?,   ( z y x -- )   4 4nybbles, ;  \ z = y if x is 0
: add,   ( z y x -- )   5 4nybbles, ;  \ z = y + x
: sub,   ( z y x -- )   6 4nybbles, ;  \ z = y - x
: mul,   ( z y x -- )   7 4nybbles, ;  \ z = y * x
: div,   ( z y x -- )   8 4nybbles, ;  \ z = y / x
: nand,  ( z y x -- )   9 4nybbles, ;  \ z = not (y and x)
: shl,   ( z y x -- )  10 4nybbles, ;  \ z = y shifted left by x
: shr,   ( z y x -- )  11 4nybbles, ;  \ z = y shifted right by x
: in,    ( x -- )      12 2nybbles, ;  \ x = the next console byte
: out,   ( x -- )      13 2nybbles, ;  \ print x
: read,  ( z y x -- )  14 4nybbles, ;  \ x bytes of block z to address y
: write, ( z y x -- )  15 4nybbles, ;  \ x bytes at address y to block z

: cp,  ( z y -- )    zero cp?, ;                  \ z = y
: ld,  ( z y -- )    zero ld+, ;                  \ z = the cell at y
: st,  ( z y -- )    zero st+, ;                  \ the cell at y = z
: ldv, ( v reg -- )  pc two ld+, , ;              \ reg = a whole cell; needs register two
: not, ( z y -- )    dup nand, ;                  \ z = not y
: and, ( z y x -- )  >r over swap r> nand, dup not, ;  \ z = y and x

\ y or x is y + (x and not y). Inverting y and back again spares a register.
: or, ( z y x -- )  \ z = y or x; overwrites only z
   2dup = if drop cp, exit then
   >r 2dup = if r> swap >r then
   dup dup not,  2dup r> and,  dup dup not,  over add, ;

: jump,   ( addr -- )      pc pc ld, , ;          \ go to addr
: branch, ( -- orig )      0 jump, here 2 - ;     \ a jump whose target is left open
: patch,  ( orig -- )      here swap t! ;         \ aim that jump here
