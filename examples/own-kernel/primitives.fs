\ The words that are machine code.

: operands, ( -- )  x popd,  y popd, ;  \ x is the top item, and y the second
: result,   ( -- )  z pushd,  ret, ;

code drop ( x -- )                 x popd,  ret,
code dup  ( x -- x x )             z popd,  z pushd,  result,
code swap ( x1 x2 -- x2 x1 )       x popd,  z popd,  x pushd,  result,
code over ( x1 x2 -- x1 x2 x1 )    x popd,  z popd,  z pushd,  x pushd,  result,
code +    ( n1 n2 -- n3 )          operands,  z y x add,  result,
code -    ( n1 n2 -- n3 )          operands,  z y x sub,  result,
code *    ( n1 n2 -- n3 )          operands,  z y x mul,  result,
code /    ( n1 n2 -- n3 )          operands,  z y x div,  result,
code nand ( x1 x2 -- x3 )          operands,  z y x nand,  result,
code lshift ( x1 u -- x2 )         operands,  z y x shl,  result,
code rshift ( x1 u -- x2 )         operands,  z y x shr,  result,
code 0=   ( x -- flag )            x popd,  0 z ldc,  -1 y ldc,  z y x cp?,  result,
code @    ( addr -- x )            y popd,  z y ld,  result,
code !    ( x addr -- )            operands,  y x st,  ret,
code key  ( -- char | -1 )         z in,  result,
code emit ( char -- )              x popd,  x out,  ret,
code halt ( status -- )            x popd,  x halt,
code write-image ( c-addr u -- )   operands,  zero y x write,  ret,

\ Each of these finds its own return address on top of the return stack.
code execute ( i*x xt -- j*x )     x popd,  pc x cp,
code exit ( -- )                   w r pop,  ret,
code >r   ( x -- ) ( R: -- x )     return,  x popd,  x r push,  pc w cp,
code r>   ( -- x ) ( R: x -- )     return,  x r pop,  x pushd,  pc w cp,
code r@   ( -- x ) ( R: x -- x )   return,  x r pop,  x r push,  x pushd,  pc w cp,

\ A cell follows each call of these.
code (lit)     ( -- x )            return,  x w two ld+,  x pushd,  pc w cp,
code (branch)  ( -- )              return,  pc w ld,
code (0branch) ( x -- )            return,  z w two ld+,  x popd,  w z x cp?,  pc w cp,
