\ The usual standard words and a few of gforth's, on top of the host contract. Require it from hosts/all.fs.
\
\ Each word does what the standard says, or else stops the build with a message.
\ As in gforth, division rounds down and a character is a byte. A cell is the host's own, of 16 or 64 bits.

require standard/names.fs
require standard/basics.fs
require standard/compiling.fs
require standard/control.fs
require standard/strings.fs
require standard/defining.fs
require standard/numbers.fs
require standard/absent.fs

unlist numeral-end interpreted in-definition? bracketed compiling? state-cell entry next-entry unspoilt? host literal,
unlist by-name run-entry next-name opens? closes? branch-counts open-cases branches compile-name pool-cell loop-depth
unlist loop-change keep ?abort word-buffer parse-skipping >data >action run-created last-created begin-nameless
unlist set-action unset hold-area hold-end held digit skip? take-base unsigned? interpret-name refuse absent
unlist fresh-state /pool pool pooled from-pool on-store
