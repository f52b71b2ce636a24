\ Machine code that keeps the Forth's conventions. Stacks grow downward.

: push,  ( reg ptr -- )  dup dup two sub,  st, ;               \ push onto any stack
: pop,   ( reg ptr -- )  two ld+, ;                            \ pop off any stack
: ?cp,   ( z y -- )      2dup = if 2drop else cp, then ;       \ z = y, unless they are one register
: pushd, ( reg -- )      tos d push,  tos swap ?cp, ;          \ push onto the data stack
: popd,  ( reg -- )      tos ?cp,  tos d pop, ;                \ pop off the data stack
: pushr, ( reg -- )      r push, ;                             \ push onto the return stack
: popr,  ( reg -- )      r pop, ;                              \ pop off the return stack
: next,  ( -- )          pc ip pop, ;                          \ go on with the running thread

\ Structures that test a register. Each overwrites w.
: jump0,     ( addr reg -- )       swap w ldv,  pc w rot cp?, ;  \ go to addr if reg is 0
: nz-if,     ( reg -- orig )       here 2 +  0 rot jump0, ;      \ skip to patch, if reg is 0
: nz-while,  ( reg -- dest orig )  here swap nz-if, ;            \ loop while reg is not 0
: nz-repeat, ( dest orig -- )      swap jump, patch, ;           \ end that loop
