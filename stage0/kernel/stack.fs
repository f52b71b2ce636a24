\ The two stacks.

code dup   ( x -- x x )                tos pushd,  next, end-code
code drop  ( x -- )                    tos popd,  next, end-code
code swap  ( x1 x2 -- x2 x1 )          x d ld,  tos d st,  tos x cp,  next, end-code
code over  ( x1 x2 -- x1 x2 x1 )       x d ld,  x pushd,  next, end-code
code nip   ( x1 x2 -- x2 )             d d two add,  next, end-code
code tuck  ( x1 x2 -- x2 x1 x2 )       x d ld,  tos d st,  x d push,  next, end-code
code 2dup  ( x1 x2 -- x1 x2 x1 x2 )    x d ld,  tos d push,  x d push,  next, end-code
code 2drop ( x1 x2 -- )                d d two add,  tos popd,  next, end-code
code rot   ( x1 x2 x3 -- x2 x3 x1 )    x d pop,  y d ld,  x d st,  y pushd,  next, end-code
code ?dup  ( x -- 0 | x x )            x d cp,  tos d push,  d x tos cp?,  next, end-code

code >r ( x -- ) ( R: -- x )    tos pushr,  tos popd,  next, end-code compile-only
code r> ( -- x ) ( R: x -- )    tos pushd,  tos popr,  next, end-code compile-only
code r@ ( -- x ) ( R: x -- x )  tos pushd,  tos r ld,  next, end-code compile-only

code sp@ ( -- a-addr )  tos pushd,  tos d cp,  next, end-code  \ where the top item is
code sp! ( a-addr -- )  d tos cp,  tos popd,  next, end-code   \ make that item the top
code rp@ ( -- a-addr )  r pushd,  next, end-code               \ the return stack pointer
code rp! ( a-addr -- )  r popd,  next, end-code compile-only   \ set it

: 2swap ( x1 x2 x3 x4 -- x3 x4 x1 x2 )        rot >r rot r> ;
: 2over ( x1 x2 x3 x4 -- x1 x2 x3 x4 x1 x2 )  >r >r 2dup r> r> 2swap ;
