\ What is the same for the turtle on whole numbers and the one on floats.

[undefined] [: [if] require ../gforth-quotations.fs [then]

: pose   ( x y deg -- )  head go ;                  \ place the turtle and point it
: home   ( -- )          0 0 90 pose ;              \ in the centre, facing up
: start  ( -- )          clear home  true pen ! ;   \ home on a cleared canvas, pen down
: valid? ( -- flag )     under-turtle on-canvas? ;  \ is it on the canvas?

: angle ( sides -- deg )  360 swap / ;                                   \ the turn at each corner
: draw  ( len deg n -- )  0 max 0 ?do  dup turn over move  loop 2drop ;  \ n times: turn, then move
: arc   ( len deg n -- )  draw ;                                         \ the same as draw

: spin  ( i*x xt n -- j*x )  \ n times: turn by 360/n, then execute xt
   0 max dup 0 ?do
      i over share-turn
      2dup 2>r drop execute 2r>
   loop 2drop ;
: call  ( i*x xt -- j*x )  execute ;                 \ another name for execute
: :]    ( quotation-sys -- )  postpone ;] ; immediate  \ another name for ;]

: polygon  ( len sides -- )  [: dup move ;] swap spin drop ;  \ a regular polygon
: triangle ( len -- )  3 polygon ;    \ 3 sides
: square   ( len -- )  4 polygon ;    \ 4 sides
: pentagon ( len -- )  5 polygon ;    \ 5 sides
: hexagon  ( len -- )  6 polygon ;    \ 6 sides
: circle   ( len -- )  36 polygon ;   \ 36 sides
: star     ( len -- )  144 5 draw ;   \ five strokes 144 degrees apart

home  true pen !
