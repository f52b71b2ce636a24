\ The layout of an image, for the metacompiler, the kernel and the system alike.
\ The tools count on these values: docs/kernel.md lists what is lost if one changes.

\ The descriptor, by address.
 2 equate boot-cell          \ the target of the jump at address 0
10 equate end-cell
12 equate latest-cell
14 equate bucket-count-cell
16 equate register-table     \ the number of each register, a nybble each
24 equate bucket-table
 2 equate format-version

\ A header is a name and then these, by their distance from the word's address, its xt.
-4 equate length-field
-3 equate flags-field
-2 equate link-field
63 equate max-name

\ The flags.
  1 equate immediate-bit
  2 equate compile-only-bit

 28 equate kind-mask
  0 equate code-kind
  4 equate colon-kind
  8 equate constant-kind
 12 equate created-kind
 16 equate does-kind
 20 equate defer-kind
 24 equate value-kind
 28 equate fused-kind

\ What follows a call of the word in a thread.
224 equate operand-mask
 32 equate number-operand
 64 equate word-operand
 96 equate branch-operand
128 equate string-operand
160 equate quotation-operand
192 equate data-operand
224 equate synonym-mark      \ no operand: the word is only another name for the one that it jumps to

\ The size of the machine code that each kind of word starts with, and the cells within it.
 4 equate /colon-code
10 equate /constant-code
 6 equate value-field
 8 equate /created-code
 6 equate /does-code         \ the address of the thread follows it
 2 equate action-field       \ the target of a deferred word's jump
