\ Grows the LC-3's Forth into a host.

require lc3/base.fs
require grown/control.fs
require grown/logic.fs
require lc3/machine.fs
require grown/interpreter.fs
require grown/contract.fs

\ The LC-3 has no blocks, so the image leaves as a line of hex that starts with the key 2.
: .nybble ( u -- )  15 and dup 9 > 7 and + '0' + emit ;
: write-image ( c-addr u -- )  2 emit  0 ?do  dup i + c@ dup 4 rshift .nybble .nybble  loop drop  10 emit ;
