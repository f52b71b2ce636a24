\ A subroutine-threaded Forth that rebuilds itself. Each chapter uses only those above it.

require calls.fs
require dictionary.fs
require primitives.fs
require colon.fs
require basics.fs
require interpreter.fs
require numbers.fs
require compiler.fs
require control.fs
require rebuild.fs
