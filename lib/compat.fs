\ The words of gforth that programs use most, beyond the standard. docs/porting.md has what differs.

include support/guarded.fs
include support/begin.fs
require compat/basics.fs
require compat/strings.fs
require compat/compiling.fs
require compat/locals.fs
require compat/numbers.fs
require compat/process.fs
