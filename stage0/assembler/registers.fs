\ The registers, and what the Forth keeps in them. The machine sets pc; the rest may change places.

 0 constant pc    ( -- reg )  \ the program counter
 1 constant zero  ( -- reg )  \ holds 0
 2 constant one   ( -- reg )  \ holds 1
 3 constant two   ( -- reg )  \ holds 2
 4 constant tos   ( -- reg )  \ the top of the data stack
 5 constant ip    ( -- reg )  \ the next cell of the running thread
 6 constant lap   ( -- reg )  \ the loop index less its limit, so that a loop ends at 0
 7 constant lim   ( -- reg )  \ the loop limit
 8 constant #t    ( -- reg )  \ holds true
 9 constant x     ( -- reg )  \ scratch
10 constant y     ( -- reg )  \ scratch
11 constant z     ( -- reg )  \ scratch
12 constant w     ( -- reg )  \ scratch; conditional jumps overwrite it
13 constant d     ( -- reg )  \ points at the second item of the data stack
14 constant r     ( -- reg )  \ points at the top of the return stack
15 constant nest  ( -- reg )  \ holds the address of (enter)

zero constant #f ( -- reg )  \ holds false
