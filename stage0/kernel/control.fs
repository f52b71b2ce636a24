\ Control structures. An open one leaves an address and a tag on the data stack.

: target ( -- addr )  here ;                \ an address that a jump will land on
: orig,  ( -- orig )  here orig-tag  0 , ;  \ lay the cell of a jump ahead
: dest,  ( dest -- )  dest-tag expect , ;   \ lay the cell of a jump back

: ahead ( -- orig )  postpone branch orig, ; compiler           \ jump to then
: if    ( -- orig )  postpone 0branch orig, ; compiler          \ take a flag, and jump to else or then if it is 0
: then  ( orig -- )  orig-tag expect  target swap ! ; compiler  \ end an if
: else  ( orig1 -- orig2 )  \ start what runs if the flag was 0
   dup orig-tag expect  postpone ahead 2swap postpone then ; compiler

: begin ( -- dest )  target dest-tag ; compiler           \ start a loop
: again ( dest -- )  postpone (again) dest, ; compiler    \ go back to begin
: until ( dest -- )  postpone (until) dest, ; compiler    \ take a flag, and go back to begin if it is 0
: while ( dest -- orig dest )  \ take a flag, and go past repeat if it is 0
   dup dest-tag expect  postpone if 2swap ; compiler
: repeat ( orig dest -- )  postpone again postpone then ; compiler  \ go back to begin, and end a while

\ The jumps out of a loop form a chain through their operands. It ends in 1,
\ since 0 in leaves means that no loop is open.
: leave,     ( -- )           here leaves @ , leaves ! ;  \ lay the cell of a jump out of the loop
: open-loop  ( -- leaves )    leaves @  1 leaves ! ;      \ start a chain, and give the outer loop's
: loop-start ( -- dest tag )  target do-tag ;             \ mark where a counted loop goes back to
: close-loop ( do-sys -- )  \ lay the jump back, and aim the chain here
   do-tag expect ,
   leaves @ begin  dup 1- while  dup @ target rot !  repeat drop  leaves !  postpone unloop ;

: do    ( -- do-sys )  postpone (do) open-loop loop-start ; compiler          \ take a limit and an index, and loop
: ?do   ( -- do-sys )  postpone (?do) open-loop leave, loop-start ; compiler  \ do, unless the two are equal
: loop  ( do-sys -- )  postpone (loop) close-loop ; compiler    \ add 1 to the index, and repeat up to the limit
: +loop ( do-sys -- )  postpone (+loop) close-loop ; compiler   \ take a step, and repeat until it crosses the limit
: leave ( -- )  \ jump out of the counted loop
   leaves @ 0= control-mismatch ?throw  postpone branch leave, ; compiler
