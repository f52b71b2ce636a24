\ A peephole pass: two calls in a row become one call of a word that does both.
\
\ The fused word takes the first one's place and both their operands. Its name is
\ their names with a space between, so a decompiler can show what was written.
\ Asking for here clears last-op, which keeps a jump or a cell from landing inside a pair.

private

\ Stand for the variable or constant whose data the operand points at.
code (var)   ( -- a-addr )  ' (lit) jump, end-code  data-operand takes
code (const) ( -- x )       x ip pop,  x x ld,  x pushd,  next, end-code  data-operand takes

\ Rows of first, second and fused word, with a 0 after the last.
21 equate max-fusions
2 cells equate fused-field
3 cells equate /fusion
create fusions ( -- a-addr )  here max-fusions /fusion * cell+ dup allot erase

\ There is no label yet, so the address of the loop waits on the stack.
code fused ( xt1 xt2 -- xt3 | 0 )  \ the word that does both
   x d pop,  fusions fused-field - y ldv,
   here  fused-field z ldc,  y y z add,  z y pop,  z nz-if,
      swap  z z x sub,  z nz-if,  over jump,  patch,
      z y ld,  z z tos sub,  z nz-if,  swap jump,  patch,
      y y two add,  z y ld,
   patch,  tos z cp,  next,
end-code

[scaffolding
variable #fusions ( -- a-addr )
: fusion ( xt "name" -- code-sys )  \ begin the code that does xt and then the named word
   #fusions @ max-fusions = abort" the table of fusions is full: raise max-fusions"
   ' fused-kind compile-only-bit or
   over name>string <# holds bl hold  2 pick name>string holds 0 0 #> (header)
   #fusions @ /fusion * fusions + >r  swap r@ 2!  here r> fused-field + !  1 #fusions +!  assemble ;

also assembler
: operand,   ( -- )      x ip pop, ;
: constant,  ( -- )      operand,  x x ld, ;
: jump-on-0, ( reg -- )  >r  w ip pop,  ip w r> cp?,  tos popd,  next, ;
: is-zero,   ( reg -- )  >r  z zero cp,  z #t r> cp?, ;
previous
scaffolding]

' (lit) fusion +    ( n1 -- n2 )    operand,  tos tos x add,  next, end-code
' (lit) fusion -    ( n1 -- n2 )    operand,  tos tos x sub,  next, end-code
' (lit) fusion *    ( n1 -- n2 )    operand,  tos tos x mul,  next, end-code
' (lit) fusion and  ( x1 -- x2 )    operand,  tos tos x and,  next, end-code

' (lit) fusion =    ( x -- flag )   operand,  x x tos sub,  x is-zero,  tos z cp,  next, end-code
latest @ fusion 0branch ( x -- )    operand,  x x tos sub,  x is-zero,  z jump-on-0, end-code
' (lit) fusion <    ( n -- flag )   operand,  tos x less,  tos zero z sub,  next, end-code
latest @ fusion 0branch ( n -- )    operand,  tos x less,  z jump-on-0, end-code
' (lit) fusion >    ( n -- flag )   operand,  x tos less,  tos zero z sub,  next, end-code
latest @ fusion 0branch ( n -- )    operand,  x tos less,  z jump-on-0, end-code

' =   fusion 0branch ( x1 x2 -- )   x d pop,  x x tos sub,  x is-zero,  z jump-on-0, end-code
' <   fusion 0branch ( n1 n2 -- )   x d pop,  x tos less,  z jump-on-0, end-code
' 0=  fusion 0branch ( x -- )       tos is-zero,  z jump-on-0, end-code
' dup fusion 0branch ( x -- x )     w ip pop,  ip w tos cp?,  next, end-code
' i   fusion +       ( n1 -- n2 )   tos tos lap add,  tos tos lim add,  next, end-code

' (var)   fusion @  ( -- x )        ' (const) jump, end-code
' (var)   fusion !  ( x -- )        operand,  tos x st,  tos popd,  next, end-code
' (var)   fusion +  ( n -- addr )   operand,  tos tos x add,  next, end-code
' (const) fusion +  ( n1 -- n2 )    constant,  tos tos x add,  next, end-code
' (const) fusion @  ( -- x )        constant,  x x ld,  x pushd,  next, end-code
' (const) fusion !  ( x -- )        constant,  tos x st,  tos popd,  next, end-code

\ A quotation has no header to ask for its kind, but does not start with a push either.
inline pushes? ( xt -- flag )  @ created-code @ = ;
inline stand-in ( xt -- addr xt2 )  \ the word's data and its stand-in, or else 0 and the word
   dup pushes? over kind and
   dup created-kind = if  drop >body ['] (var)  else
   constant-kind = if  >value ['] (const)  else  0 swap  then then ;

: (compile,) ( xt -- )  \ compile a call, fused with the one before if there is a word for the pair
   last-op @ if
      last-op @ @ stand-in  2 pick fused ?dup if  last-op @ !  ?dup if , then  drop exit  then  drop
   then  here swap , last-op ! ;
' (compile,) is compile,

public
: dp ( -- a-addr )  here drop dp ;  \ holds here
