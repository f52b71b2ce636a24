\ The system: Forth 2012 on top of the kernel, compiled by the kernel itself.
\ Each chapter uses only those above it. Words between `private` and `public` go
\ into a word list of their own, out of the way of programs.

require system/scaffolding.fs
require system/facts.fs
require system/word-lists.fs
require system/basics.fs
require system/search-order.fs
require system/assembler.fs
require system/peephole.fs
require system/extras.fs
require system/double.fs
require system/string.fs
require system/core-ext.fs
require system/string-literals.fs
require system/services.fs
require system/dictionary.fs
require system/memory-allocation.fs
require system/locals.fs
require system/numbers.fs
require system/quotations.fs
require system/exception.fs
require system/block.fs
require system/file-access.fs
require system/input.fs
require system/facility.fs
require system/tools.fs
require system/see.fs
require system/environment.fs
require system/report.fs
require system/shell.fs
