\ Control structures. An open one leaves an address and a tag on the data stack.

: target ( -- addr )  0 last-op !  here ;  \ an address that a jump will land on
: orig,  ( -- orig )  here [ orig-tag ] literal  0 , ;
: dest,  ( dest -- )  [ dest-tag ] literal expect , ;

: ahead  ( -- orig )            postpone branch orig, ; compiler
: if     ( -- orig )            postpone 0branch orig, ; compiler
: then   ( orig -- )            [ orig-tag ] literal expect  target swap ! ; compiler
: else   ( orig1 -- orig2 )     dup [ orig-tag ] literal expect  postpone ahead 2swap postpone then ; compiler
: begin  ( -- dest )            target [ dest-tag ] literal ; compiler
: again  ( dest -- )            postpone (again) dest, ; compiler
: until  ( dest -- )            postpone (until) dest, ; compiler
: while  ( dest -- orig dest )  dup [ dest-tag ] literal expect  postpone if 2swap ; compiler
: repeat ( orig dest -- )       postpone again postpone then ; compiler

\ The jumps out of a loop form a chain through their operands. It ends in 1,
\ since 0 in leaves means that no loop is open.
: leave,     ( -- )           here leaves @ , leaves ! ;
: open-loop  ( -- leaves )    leaves @  1 leaves ! ;
: loop-start ( -- dest tag )  target [ do-tag ] literal ;
: close-loop ( do-sys -- )
   [ do-tag ] literal expect ,
   leaves @ begin  dup 1- while  dup @ target rot !  repeat drop  leaves !  postpone unloop ;

: do    ( -- do-sys )  postpone (do) open-loop loop-start ; compiler
: ?do   ( -- do-sys )  postpone (?do) open-loop leave, loop-start ; compiler
: loop  ( do-sys -- )  postpone (loop) close-loop ; compiler
: +loop ( do-sys -- )  postpone (+loop) close-loop ; compiler
: leave ( -- )         leaves @ 0= -22 ?throw  postpone branch leave, ; compiler
