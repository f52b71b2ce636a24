\ Two stacks, calls and branches, for none of which the machine has an instruction.

60000 constant data-stack   ( -- addr )  \ both grow upward
62000 constant return-stack ( -- addr )

: push,  ( reg ptr -- )  two st+, ;
: pop,   ( reg ptr -- )  dup dup two sub,  ld, ;
: pushd, ( reg -- )      d push, ;
: popd,  ( reg -- )      d pop, ;

\ A call saves the address of its own jump, which is four bytes long.
: call,   ( addr -- )  pc r push,  jump, ;
: return, ( -- )       w r pop,  w w four add, ;  \ w = where the caller goes on
: ret,    ( -- )       w r pop,  pc w four add, ;

: 0branch, ( reg -- orig )  >r  0 w ldv,  here 2 -  pc w r> cp?, ;  \ jump to its patch, if reg is 0

label boot
   1 one ldc,  2 two ldc,  4 four ldc,  data-stack d ldv,  return-stack r ldv,
   0 call,  here 2 - constant main-cell ( -- taddr )
   zero halt,
: boots ( addr -- )  main-cell t! ;  \ make this the routine that runs
