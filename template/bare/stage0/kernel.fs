\ The kernel. The machine starts at address 0, where the first instruction is laid.

: say, ( char -- )  x ldc,  x out, ;  \ lay the code that prints a character

label greet  'H' say,  'i' say,  '!' say,  10 say,  zero halt,
