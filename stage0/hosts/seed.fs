\ Grows the seed into a host. seed/letters.txt has run, so words have their names.

require grown/control.fs
require grown/logic.fs
require seed/machine.fs
require grown/interpreter.fs
require grown/contract.fs

: write-image ( c-addr u -- )  write-boot-block ;
