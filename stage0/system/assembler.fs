\ The metacompiler's assembler, over this system's own memory.
\ The registers have short names, so they are found only after `code` or `assembler`.

vocabulary assembler ( -- )
vocabulary editor ( -- )

private
: t! ( x addr -- )  ! ;

also assembler definitions
require ../assembler/registers.fs
public
require ../assembler/instructions.fs
require ../assembler/conventions.fs

: ret,     ( -- )     next, ;                     \ end a code word
: literal, ( n -- )   tos pushd,  tos ldv, ;      \ push a number
: call,    ( xt -- )                              \ call any word, by way of a thread of one call
   ip pushr,  ip pc two add,  next,  ,  here cell+ ,  ip popr, ;

\ These take their flag from the data stack, and overwrite z and w.
: if,     ( -- orig )            z popd,  z nz-if, ;
: then,   ( orig -- )            patch, ;
: else,   ( orig1 -- orig2 )     branch, swap patch, ;
: begin,  ( -- dest )            here ;
: again,  ( dest -- )            jump, ;
: until,  ( dest -- )            z popd,  z jump0, ;
: while,  ( dest -- orig dest )  if, swap ;
: repeat, ( orig dest -- )       again, then, ;
previous

private
$C05 constant code-tag ( -- tag )
2 scratch outer-order ( -- a-addr )
: assemble ( -- code-sys )  context @ outer-order !  also assembler  code-tag ;
: end-assembly ( -- )  outer-order @ ?dup if  context !  0 outer-order !  then ;

public
: code     ( "name" -- code-sys )  0 header assemble ;
: end-code ( code-sys -- )         code-tag expect  end-assembly reveal ;

code read-block ( block addr u -- )  y d pop,  z d pop,  z y tos read,  tos popd,  next, end-code

private
: run-code ( -- )  does> ;
: (;code)  ( -- ) ( R: thread -- )  run-code  r> cell+ latest @ 4 + ! ; compile-only

public
\ The code starts with w holding the address of the word's data, less 6.
: ;code ( colon-sys -- code-sys )
   [ colon-tag ] literal expect  postpone (;code) postpone (;) postpone [  assemble ; compiler
