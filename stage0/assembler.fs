\ An assembler for the machine of docs/machine.md.
\
\ Operands come first and the destination leads: `z y x add,` is z = y + x.
\ The running system loads all but the first file too, over its own memory.

require assembler/memory.fs
require assembler/registers.fs
require assembler/instructions.fs
require assembler/conventions.fs
require assembler/comparisons.fs
