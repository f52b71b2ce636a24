\ An x86 assembler with only what the ports need, for 16-bit and for 64-bit code.
\ Operands come first, the target before the source: `ax 1 # add,` and `al [bx] mov,`.

vocabulary x86 ( -- )  also x86 definitions

require x86/passes.fs
require x86/operands.fs
require x86/instructions.fs
