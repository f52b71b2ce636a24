\ The registers. The machine sets pc and starts all of them at 0; the kernel sets the rest.
\ Listings and the debugger take their names from this file. Numbers 11 to 15 are free.

 0 constant pc   ( -- reg )  \ the program counter
 1 constant zero ( -- reg )  \ holds 0
 2 constant one  ( -- reg )  \ holds 1
 3 constant two  ( -- reg )  \ holds 2, which ldv, relies on
 4 constant four ( -- reg )  \ holds 4
 5 constant x    ( -- reg )  \ scratch
 6 constant y    ( -- reg )  \ scratch
 7 constant z    ( -- reg )  \ scratch
 8 constant w    ( -- reg )  \ scratch
 9 constant d    ( -- reg )  \ for the pointer of a data stack
10 constant r    ( -- reg )  \ for the pointer of a return stack
