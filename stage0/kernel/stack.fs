\ The two stacks.

code dup   ( x -- x x )               tos pushd,  next, end-code                        \ copy the top item
code drop  ( x -- )                   tos popd,  next, end-code                         \ discard the top item
code swap  ( x1 x2 -- x2 x1 )         x d ld,  tos d st,  tos x cp,  next, end-code     \ exchange the top two
code over  ( x1 x2 -- x1 x2 x1 )      x d ld,  x pushd,  next, end-code                 \ copy the second item
code nip   ( x1 x2 -- x2 )            d d two add,  next, end-code                      \ discard the second item
code tuck  ( x1 x2 -- x2 x1 x2 )      x d ld,  tos d st,  x d push,  next, end-code     \ copy the top item under the second
code 2dup  ( x1 x2 -- x1 x2 x1 x2 )   x d ld,  tos d push,  x d push,  next, end-code   \ copy the top pair
code 2drop ( x1 x2 -- )               d d two add,  tos popd,  next, end-code           \ discard the top pair
code rot   ( x1 x2 x3 -- x2 x3 x1 )   x d pop,  y d ld,  x d st,  y pushd,  next, end-code  \ bring up the third item
code ?dup  ( x -- 0 | x x )           x d cp,  tos d push,  d x tos cp?,  next, end-code    \ copy x unless it is 0

code >r ( x -- ) ( R: -- x )    tos pushr,  tos popd,  next, end-code compile-only  \ move x to the return stack
code r> ( -- x ) ( R: x -- )    tos pushd,  tos popr,  next, end-code compile-only  \ move x from the return stack
code r@ ( -- x ) ( R: x -- x )  tos pushd,  tos r ld,  next, end-code compile-only  \ copy x from the return stack

code sp@ ( -- a-addr )  tos pushd,  tos d cp,  next, end-code  \ where the top item is
code sp! ( a-addr -- )  d tos cp,  tos popd,  next, end-code   \ make that item the top
code rp@ ( -- a-addr )  r pushd,  next, end-code               \ the return stack pointer
code rp! ( a-addr -- )  r popd,  next, end-code compile-only   \ set the return stack pointer

: 2swap ( x1 x2 x3 x4 -- x3 x4 x1 x2 )        rot >r rot r> ;           \ exchange the top two pairs
: 2over ( x1 x2 x3 x4 -- x1 x2 x3 x4 x1 x2 )  >r >r 2dup r> r> 2swap ;  \ copy the second pair
