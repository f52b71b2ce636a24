\ The floating-point stack, and floats in memory.

public
8 constant float ( -- n )  \ the size of a float
: floats   ( n1 -- n2 )        float * ;  \ the size of n1 floats
: float+   ( addr1 -- addr2 )  float + ;  \ step over a float
: sfloats  ( n1 -- n2 )        4 * ;      \ the size of n1 single floats
: sfloat+  ( addr1 -- addr2 )  4 + ;      \ step over a single float
synonym dfloats floats     ( n1 -- n2 )        \ the same as floats
synonym dfloat+ float+     ( addr1 -- addr2 )  \ the same as float+
synonym falign align       ( -- )              \ nothing: floats need no alignment
synonym sfalign align      ( -- )              \ the same as falign
synonym dfalign align      ( -- )              \ the same as falign
synonym faligned aligned   ( addr -- addr )    \ nothing: floats need no alignment
synonym sfaligned aligned  ( addr -- addr )    \ the same as faligned
synonym dfaligned aligned  ( addr -- addr )    \ the same as faligned

private
-44 constant float-overflow  ( -- n )
-45 constant float-underflow ( -- n )
32 constant max-floats ( -- n )
\ A word may borrow two places more, so that it works on a full stack.
create float-stack ( -- addr )  max-floats 2 + floats allot
variable #bytes ( -- a-addr )

\ It grows upward, so operands lie in the order in which they are written.
code (reach) ( u -- addr )  \ the float u places down, whose offset goes to the cell at z
   #bytes y ldv,  y y ld,  float w ldc,  tos tos w mul,  y y tos sub,
   15 x ldc,  x y x shr,  x nz-if,  float-underflow x ldc,  ' (raise) jump,  patch,
   y z st,  float-stack tos ldv,  tos tos y add,  next,
end-code
code peek ( u -- addr )  z d two sub,  ' (reach) jump, end-code
code take ( u -- addr )  #bytes z ldv,  ' (reach) jump, end-code
code lend ( -- addr )
   #bytes z ldv,  y z ld,  float w ldc,  w w y add,  w z st,
   float-stack x ldv,  x x y add,  x pushd,  next,
end-code
code give ( -- addr )
   #bytes y ldv,  y y ld,  max-floats floats w ldv,  y y w div,  ' lend y jump0,
   float-overflow x ldc,  ' (raise) jump,
end-code
code move-float ( addr1 addr2 -- )
   x d pop,
   y x pop,  z x pop,  w x pop,  x x ld,
   y tos two st+,  z tos two st+,  w tos two st+,  x tos st,
   tos popd,  next,
end-code
: spare-f@ ( addr -- ) ( F: -- r )  lend move-float ;
: copy     ( u -- ) ( F: -- r )     1+ peek spare-f@ ;

public
: fdepth ( -- n )                 #bytes @ float / ;         \ the number of floats on their stack
: f@     ( addr -- ) ( F: -- r )  give move-float ;          \ fetch a float
: f!     ( addr -- ) ( F: r -- )  1 take swap move-float ;  \ store a float
: f,     ( F: r -- )              here float allot f! ;      \ append a float
synonym df@ f@  ( addr -- ) ( F: -- r )  \ the same as f@
synonym df! f!  ( addr -- ) ( F: r -- )  \ the same as f!

: fdrop ( F: r -- )               1 take drop ;              \ take away the top float
: fpick ( u -- ) ( F: -- r )      1+ peek f@ ;               \ copy the float u places down
: fdup  ( F: r -- r r )           1 peek give move-float ;   \ copy the top float
: fover ( F: r1 r2 -- r1 r2 r1 )  2 peek give move-float ;   \ copy the second float

private
code exchange ( addr -- )  \ swap a float with the one above it
   float x ldc,  x x tos add,
   w tos ld,  y x ld,  y tos two st+,  w x two st+,
   w tos ld,  y x ld,  y tos two st+,  w x two st+,
   w tos ld,  y x ld,  y tos two st+,  w x two st+,
   w tos ld,  y x ld,  y tos st,  w x st,
   tos popd,  next,
end-code

public
: fswap ( F: r1 r2 -- r2 r1 )        2 peek exchange ;                   \ exchange the top two floats
: frot  ( F: r1 r2 r3 -- r2 r3 r1 )  3 peek exchange  2 peek exchange ;  \ bring up the third float
: fnip  ( F: r1 r2 -- r2 )           fswap fdrop ;                       \ take away the second float
: ftuck ( F: r1 r2 -- r2 r1 r2 )     fswap fover ;                       \ copy the top float below the second

: catch ( i*x xt -- j*x 0 | i*x n )  #bytes @ >r  catch  r> over if #bytes ! else drop then ;
:noname ( n rp -- )  #bytes off  defers uncaught ; hook uncaught

include ../support/answers.fs
synonym floating true              ( -- flag )
synonym floating-ext true          ( -- flag )
synonym floating-stack max-floats  ( -- n )
create max-float ( F: -- r )  -1 , -1 , -1 , $7FEF ,  does> f@ ;

\ gforth's stack for locals, as far as programs use it to put floats aside.
private
8 equate max-aside
create aside ( -- addr )  max-aside floats allot
variable #aside ( -- a-addr )
: aside-at ( n -- addr )
   dup 0< float-underflow ?throw
   dup [ max-aside ] literal = float-overflow ?throw  floats aside + ;

public
: f>l      ( F: r -- )  #aside @ aside-at f!  1 #aside +! ;        \ put a float aside
: f@local0 ( F: -- r )  #aside @ 1- aside-at f@ ;                  \ copy the float put aside last
: lp+      ( -- )       #aside @ 1- dup aside-at drop #aside ! ;   \ forget that float
