\ The kernel reads its source from the console, so key and accept take the lines that follow.

t{ 9 key key key -> 9 'a' 'b' 10 }t
ab
t{ pad 9 '.' fill  7 pad 5 accept  pad 6 type -> 7 5 }t   prints" abcde."
abcdefgh
t{ pad 5 accept  pad 2 type  pad 5 accept -> 2 0 }t   prints" xy"
xy

: in-loop ( -- i*n )  12 10 do  pad 5 accept i  loop ;
t{ in-loop -> 1 10 2 11 }t
a
bc
t{ pad 0 environment? -> false }t

variable nesting ( -- a-addr )
: deeper ( -- )  #inputs @ nesting !  s" deeper" evaluate ;
t{ ' deeper catch nesting @ -> -5 40 }t
