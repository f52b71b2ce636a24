\ The kernel: the Core word set, catch and throw, and enough to compile itself.
\ Each chapter uses only those above it.

require throw-codes.fs
require kernel/memory-map.fs
require kernel/memory-rules.fs
require kernel/threading.fs
require kernel/stack.fs
require kernel/arithmetic.fs
require kernel/memory.fs
require kernel/double.fs
require kernel/console.fs
require kernel/parsing.fs
require kernel/exceptions.fs
require kernel/dictionary.fs
require kernel/compiler.fs
require kernel/control.fs
require kernel/interpreter.fs
require kernel/boot.fs
