\ The inner interpreter. A thread is a list of addresses of machine code; ip walks
\ it and next, jumps to each. Calls and backward jumps check both stacks, so no
\ runaway gets far.

\ Takes the throw code and the return stack as it was. It runs on a return stack
\ of its own, which leaves that one whole for a backtrace.
defer uncaught ( n rp -- )  \ deal with an exception that nothing catches

code (raise) ( -- )  \ throw the code in register x
   handler y ldv,  y y ld,
   y nz-if,  r y cp,  x pushd,  ip popr,  next,  patch,
   ip pushr,  y r cp,  report-stack r ldv,  sp0 d ldv,  canary tos ldv,
   x pushd,  y pushd,  ' uncaught jump,
end-code compile-only
' (raise) equate raiser
macro raise, ( n -- )  x ldc,  raiser jump, ;

\ stack-bit is set in a stack pointer exactly while it is inside its stack, so
\ one test covers underflow and overflow of both. Falls through on a fault.
macro next-if-sound, ( -- )
   x d r nand,  stack-bit y ldv,  x x y nand,  x x one add,  y ip pop,  pc y x cp?, ;

\ A pointer that has left its stack is in the kilobyte above it or below.
macro kilobyte ( addr -- n )  stack-shift rshift ;
macro code-if, ( n -- )       y ldc,  x y z cp?, ;
code (checked) ( -- )  \ next, but throw if a stack is out of bounds
   next-if-sound,
label stack-fault
   stack-shift w ldc,  return-stack-overflow x ldc,
   z r w shr,  rp0 kilobyte 1+ y ldc,  z z y sub,  return-stack-underflow code-if,
   z d w shr,  sp0 kilobyte 1- y ldc,  z z y sub,  stack-overflow code-if,
   z z two sub,  stack-underflow code-if,
   raiser jump,
end-code compile-only
macro checked-next, ( -- )  next-if-sound,  stack-fault jump, ;

code (enter) ( -- ) ( R: -- ip )  \ call the thread that w points at
   ip pushr,  ip w cp,  checked-next,
end-code compile-only
code (;)     ( -- ) ( R: ip -- )  ip popr,  next, end-code compile-only  \ what ; compiles
code exit    ( -- ) ( R: ip -- )  ip popr,  next, end-code compile-only  \ leave this definition
code execute ( i*x xt -- j*x )    x popd,  pc x cp, end-code             \ run the word xt

code (lit) ( -- x )    tos pushd,  tos ip pop,  next, end-code  number-operand takes  \ push the next cell
code (['])  ( -- xt )  ' (lit) jump, end-code  word-operand takes                     \ the same for an xt

macro jump-unless, ( -- )  x ip pop,  ip x tos cp?,  tos popd, ;
code branch  ( -- )       ip ip ld,  next, end-code  branch-operand takes          \ jump ahead
code 0branch ( flag -- )  jump-unless,  next, end-code  branch-operand takes       \ jump ahead if flag is 0
code (again) ( -- )       ip ip ld,  checked-next, end-code  branch-operand takes  \ jump back
code (until) ( flag -- )  \ jump back if flag is 0
   jump-unless,  ' (checked) jump,
end-code  branch-operand takes

\ The innermost loop lives in lap and lim, and the outer ones on the return stack.
\ Every way out of a loop passes an unloop.
macro do, ( -- )  lim pushr,  lap pushr,  lim d pop,  lap tos lim sub,  tos popd, ;
code (do)  ( limit index -- )  do,  next, end-code compile-only  \ start a loop
code (?do) ( limit index -- )  \ start a loop, and jump to its end if the two are equal
   do,  x ip pop,  ip x lap cp?,  next,
end-code  branch-operand takes
code (loop) ( -- )  \ count, and jump back unless the limit is reached
   lap lap one add,  x ip two add,  ip ip ld,  ip x lap cp?,  checked-next,
end-code  branch-operand takes

\ The limit is crossed when the old lap differs in sign from both the step and the new lap.
code (+loop) ( n -- )  \ add n to the index, and jump back unless that crosses the limit
   sign-shift w ldc,  x lap w shr,  lap lap tos add,  y lap w shr,  tos tos w shr,
   y y x sub,  tos tos x sub,  tos tos y mul,  jump-unless,  ' (checked) jump,
end-code  branch-operand takes

code unloop ( -- )    lap popr,  lim popr,  next, end-code compile-only           \ end a loop before exit
code i      ( -- n )  tos pushd,  tos lap lim add,  next, end-code compile-only  \ the index of the loop
code j      ( -- n )  \ the index of the loop around that one
   tos pushd,  x r cp,  y x pop,  tos x ld,  tos tos y add,  next,
end-code compile-only

code throw ( k*x n -- k*x | i*x n )  \ go back to the last catch, unless n is 0
   x popd,  x nz-if,  raiser jump,  patch,  next,
end-code
code ?throw ( flag n -- )  \ throw n if flag is set
   x d pop,  tos zero x cp?,  ' throw jump,
end-code
