\ A bare program for the machine:
\
\     bootstrap asm examples/hello.fs -o hello.bin
\     bootstrap run --image hello.bin

: text, ( c-addr u -- )  bounds ?do i c@ c, loop ;

branch,                            \ over the text
label greeting  s" Hello, world!" text,  10 c,
label text-end
patch,

1 one ldc,  2 two ldc,             \ registers start at zero, and ldv, needs two
greeting x ldv,
text-end greeting - y ldc,

y nz-while,
   z x one ld+,  z out,            \ OUT prints the low byte of the cell
   y y one sub,
nz-repeat,

zero halt,
