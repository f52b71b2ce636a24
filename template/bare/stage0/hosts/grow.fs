\ Grows a small kernel into a host. Require it from hosts/kernel.fs, which only your booted kernel reads.
\
\ The kernel compiles a second Forth, which then takes over the input and has the whole host contract.
\ Its definitions are threads of the kernel's execution tokens, so it need not know how the kernel
\ compiles, and it does not mind if the kernel's other words are missing or differ from the standard.
\
\ The kernel must know decimal numbers, have cells of two bytes, and have these words:
\
\    : ; \ ' variable if else then begin while repeat exit execute
\    dup drop swap over >r r> depth + - * / and lshift rshift
\    @ ! c@ c! here allot , c, key emit parse-name
\
\ Until ( is defined, stack comments stand after a backslash.

require grow/basics.fs
require grow/threads.fs
require grow/interpreter.fs
require grow/take-over.fs
require grow/contract.fs
