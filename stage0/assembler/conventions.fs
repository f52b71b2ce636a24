\ Machine code that keeps the Forth's conventions. Stacks grow downward.

: push,  ( reg ptr -- )  dup dup two sub,  st, ;  \ onto any stack
: pop,   ( reg ptr -- )  two ld+, ;               \ off any stack
: ?cp,   ( z y -- )      2dup = if 2drop else cp, then ;
: pushd, ( reg -- )      tos d push,  tos swap ?cp, ;  \ onto the data stack
: popd,  ( reg -- )      tos ?cp,  tos d pop, ;        \ off the data stack
: pushr, ( reg -- )      r push, ;                \ onto the return stack
: popr,  ( reg -- )      r pop, ;                 \ off the return stack
: next,  ( -- )          pc ip pop, ;             \ go on with the running thread

\ Structures that test a register. Each overwrites w.
: jump0,     ( addr reg -- )       swap w ldv,  pc w rot cp?, ;  \ go to addr if reg is 0
: nz-if,     ( reg -- orig )       0 swap jump0,  here 4 - ;     \ skip to patch, if reg is 0
: nz-while,  ( reg -- dest orig )  here swap nz-if, ;            \ loop while reg is not 0
: nz-repeat, ( dest orig -- )      swap jump, patch, ;           \ end that loop

\ Leaves 1 in z if the first register is the less, else 0. The difference
\ tells when the signs agree; otherwise the sign of `decider` does.
: (less,) ( reg1 reg2 decider -- )
   >r  15 w ldc,  over y swap w shr,  dup z swap w shr,  y y z sub,
   z rot rot sub,  r@ z y cp?,  z r> w shr, ;
: less,  ( reg1 reg2 -- )  over (less,) ;  \ z = 1 if less, signed; overwrites reg1, y and w
: uless, ( reg1 reg2 -- )  dup (less,) ;   \ the same unsigned; overwrites reg2, y and w

\ Bit 10 of a stack pointer is set exactly while it is inside its stack, so
\ one test covers underflow and overflow of both. Falls through on a fault.
: next-if-sound, ( -- )
   x d r nand,  $400 y ldv,  x x y nand,  x x one add,  y ip pop,  pc y x cp?, ;
