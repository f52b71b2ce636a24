\ From thirteen words to those that the seed starts with.
\ There is no ( yet, so the stack comments stand after a backslash.

: dup     sp@ @ ;                      \ ( x -- x x )
: drop    x ! ;                        \ ( x -- )
: swap    x ! y ! x @ y @ ;            \ ( x1 x2 -- x2 x1 )
: over    x ! sp@ @ y ! x @ y @ ;      \ ( x1 x2 -- x1 x2 x1 )
: -       y ! sp@ @ nand y @ + sp@ @ nand ;  \ ( n1 n2 -- n3 )  not (not n1 + n2)

\ The first numbers: an address is not 0, and 0 less -1 is 1.
: 0       sp@ 0= ;                     \ ( -- 0 )
0 0 0= - z !
: 1       z @ ;                        \ ( -- 1 )
: cell    z @ ;                        \ ( -- 1 )

: here    dp @ ;                       \ ( -- addr )
: ,       here ! here 1 + dp ! ;       \ ( x -- )

\ Nothing moves the return stack pointer but a call and an exit, so those must serve.
: goto    rp@ ! ;                      \ ( thread -- )  go on there, and leave the caller's cell behind
: >r      y ! rp@ @ y @ rp@ ! goto ;   \ ( x -- ) ( R: -- x )
: ip@     rp@ @ ;                      \ ( -- addr )  the cell after the call
: an-exit ip@ ;                        \ ( -- addr )  a cell that holds exit
: r>      rp@ z @ + @  rp@ @ rp@ z @ + !  an-exit rp@ ! ;  \ ( -- x ) ( R: x -- )

\ Stores xt over the call of drop in its own thread, which is the fourth cell after ip@.
: 3       1 1 + 1 + ;                  \ ( -- 3 )
: execute ip@ 3 + ! drop ;             \ ( i*x xt -- j*x )
