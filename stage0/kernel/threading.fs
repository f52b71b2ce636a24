\ The inner interpreter. A thread is a list of addresses of machine code; ip walks
\ it and next, jumps to each. Calls and backward jumps check both stacks, so no
\ runaway gets far.

\ Takes the throw code and the return stack as it was. It runs on a return stack
\ of its own, which leaves that one whole for a backtrace.
defer uncaught ( n rp -- )

code (raise) ( -- )  \ throw the code in register x
   handler y ldv,  y y ld,
   y nz-if,  r y cp,  x pushd,  ip popr,  next,  patch,
   ip pushr,  y r cp,  report-stack r ldv,  sp0 d ldv,  canary tos ldv,
   x pushd,  y pushd,  ' uncaught jump,
end-code compile-only

macro code-if, ( n -- )  y ldc,  x y z cp?, ;
code (checked) ( -- )  \ next, but throw -3 to -6 if a stack is out of bounds
   next-if-sound,
label stack-fault
   10 w ldc,  -5 x ldc,
   z r w shr,  $3E y ldc,  z z y sub,  -6 code-if,
   z d w shr,  $3A y ldc,  z z y sub,  -3 code-if,
   z z two sub,  -4 code-if,
   ' (raise) jump,
end-code compile-only
macro checked-next, ( -- )  next-if-sound,  stack-fault jump, ;

code (enter) ( -- ) ( R: -- ip )  ip pushr,  ip w cp,  checked-next, end-code compile-only
code (;)     ( -- ) ( R: ip -- )  ip popr,  next, end-code compile-only
code exit    ( -- ) ( R: ip -- )  ip popr,  next, end-code compile-only
code execute ( i*x xt -- j*x )    x popd,  pc x cp, end-code

code (lit) ( -- x )   tos pushd,  tos ip pop,  next, end-code  number-operand takes
code (['])  ( -- xt )  ' (lit) jump, end-code  word-operand takes

macro jump-unless, ( -- )  x ip pop,  ip x tos cp?,  tos popd, ;
code branch  ( -- )       ip ip ld,  next, end-code  branch-operand takes
code 0branch ( flag -- )  jump-unless,  next, end-code  branch-operand takes
code (again) ( -- )       ip ip ld,  checked-next, end-code  branch-operand takes
code (until) ( flag -- )  jump-unless,  ' (checked) jump, end-code  branch-operand takes

\ The innermost loop lives in lap and lim, and the outer ones on the return stack.
\ Every way out of a loop passes an unloop.
macro do, ( -- )  lim pushr,  lap pushr,  lim d pop,  lap tos lim sub,  tos popd, ;
code (do)  ( limit index -- )  do,  next, end-code compile-only
code (?do) ( limit index -- )  do,  x ip pop,  ip x lap cp?,  next, end-code  branch-operand takes
code (loop) ( -- )
   lap lap one add,  x ip two add,  ip ip ld,  ip x lap cp?,  checked-next,
end-code  branch-operand takes

\ The limit is crossed when the old lap differs in sign from both the step and the new lap.
code (+loop) ( n -- )
   15 w ldc,  x lap w shr,  lap lap tos add,  y lap w shr,  tos tos w shr,
   y y x sub,  tos tos x sub,  tos tos y mul,  jump-unless,  ' (checked) jump,
end-code  branch-operand takes

code unloop ( -- )    lap popr,  lim popr,  next, end-code compile-only
code i      ( -- n )  tos pushd,  tos lap lim add,  next, end-code compile-only
code j      ( -- n )  tos pushd,  x r cp,  y x pop,  tos x ld,  tos tos y add,  next, end-code compile-only

code throw ( k*x n -- k*x | i*x n )  x popd,  x nz-if,  ' (raise) jump,  patch,  next, end-code
code ?throw ( flag n -- )  \ throw n if flag is set
   x d pop,  tos zero x cp?,  ' throw jump,
end-code
