\ The metacompiler's assembler, over this system's own memory.
\ The registers have short names, so they are found only after `code` or `assembler`.

vocabulary assembler ( -- )  \ replace the first list searched with that of the registers
vocabulary editor ( -- )     \ replace it with an empty list, for an editor's words

private
inline t! ( x addr -- )  ! ;

also assembler definitions
require ../assembler/registers.fs
public
require ../assembler/instructions.fs
require ../assembler/conventions.fs
[scaffolding
require ../assembler/comparisons.fs
: raise, ( n -- )  x ldc,  ['] (raise) jump, ;
scaffolding]

: ret,     ( -- )     next, ;                     \ end a code word
: literal, ( n -- )   tos pushd,  tos ldv, ;      \ push a number
: call,    ( xt -- )                              \ call any word, by way of a thread of one call
   ip pushr,  ip pc two add,  next,  ,  here cell+ ,  ip popr, ;

\ These take their flag from the data stack, and overwrite z and w.
: if,     ( -- orig )            z popd,  z nz-if, ;     \ if, in machine code
: then,   ( orig -- )            patch, ;                \ then, in machine code
: else,   ( orig1 -- orig2 )     branch, swap patch, ;   \ else, in machine code
: begin,  ( -- dest )            here ;                  \ begin, in machine code
: again,  ( dest -- )            jump, ;                 \ again, in machine code
: until,  ( dest -- )            z popd,  z jump0, ;     \ until, in machine code
: while,  ( dest -- orig dest )  if, swap ;              \ while, in machine code
: repeat, ( orig dest -- )       again, then, ;          \ repeat, in machine code
previous

private
2 scratch outer-order ( -- a-addr )  \ holds the depth of the search order outside a code word, or else 0
: assemble ( -- code-sys )  context @ outer-order !  also assembler  code-tag ;
: end-assembly ( -- )  outer-order @ ?dup if  context !  0 outer-order !  then ;

public
: code     ( "name" -- code-sys )  code-kind header assemble ;             \ start a word in machine code
: end-code ( code-sys -- )         code-tag expect  end-assembly reveal ;  \ end it

code read-block ( block addr u -- )  \ copy up to u bytes of a block: the machine's READ
   y d pop,  z d pop,  z y tos read,  tos popd,  next,
end-code

private
: run-code ( -- )  does> ;  \ give the newest word the code that ends in a jump
: (;code)  ( -- ) ( R: thread -- )  \ aim that jump past the caller's end
   run-code  r> cell+ latest @ [ /does-code 2 - ] literal + ! ; compile-only
