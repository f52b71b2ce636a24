\ Grows the seed into a host. seed/letters.txt has run, so words have their names.

require grown/control.fs
require grown/logic.fs
require seed/machine.fs
require grown/interpreter.fs
require grown/contract.fs

\ The host keeps a character in a cell, and the image needs them in bytes.
: write-image ( c-addr u -- )
   2dup 0 ?do  dup i chars + c@  over i + !  loop drop  write-boot-block ;
