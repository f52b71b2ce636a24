\ The Floating-Point word set and its extensions, on IEEE doubles.
\ The stack is here, and the host does the arithmetic, as a coprocessor would.

include support/guarded.fs
include support/begin.fs
require floats/stack.fs
require floats/arithmetic.fs
require floats/text.fs
require floats/defining.fs
require floats/testing.fs
