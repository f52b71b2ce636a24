\ The inner interpreter of the second Forth. It has a return stack of its own.

variable ip                                   \ ( -- addr )  the next cell of the running thread
variable rp                                   \ ( -- addr )
0 ip !  512 allot  here rp !

: push-r  rp @ 2 - dup rp ! ! ;               \ ( x -- )
: pop-r   rp @ dup 2 + rp ! @ ;               \ ( -- x )
: top-r   rp @ @ ;                            \ ( -- x )

\ Each of these takes the cell that follows it in the thread.
: (lit)     ip @ dup 2 + ip ! @ ;             \ ( -- x )
: (call)    ip @ dup 2 + push-r @ ip ! ;      \ ( -- )
: (branch)  ip @ @ ip ! ;                     \ ( -- )
: (0branch) if ip @ 2 + else ip @ @ then ip ! ;  \ ( flag -- )
: compile   (lit) , ;                         \ ( -- )

: (exit)    rp @ dup 2 + rp ! @ ip ! ;        \ ( -- )
: (execute) ip @ push-r ip ! ;                \ ( thread -- )

\ A loop keeps its limit on the return stack, under its index. A flag tells whether it is over.
: (do)    swap push-r push-r ;                \ ( limit index -- )
: lap     rp @ dup @ swap 2 + @ - ;           \ ( -- n )  the index less the limit
: (loop)  1 rp @ +!  lap 0= ;                 \ ( -- flag )
: (+loop) lap >r  dup rp @ +!  r> tuck xor  swap lap xor  and 0< ;  \ ( n -- flag )
: unloop  4 rp +! ;                           \ ( -- )

: run                                         \ ( i*x thread -- j*x )  it ends by returning to 0
   ip @ push-r  0 push-r  ip !
   begin  ip @ dup while  dup 2 + ip !  @ execute  repeat
   drop  pop-r ip ! ;
