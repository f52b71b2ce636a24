\ An assembler for the machine's 16 instructions.
\
\ Operands come first and the destination leads: `z y x add,` is z = y + x.

require assembler/memory.fs
require assembler/registers.fs
require assembler/instructions.fs
