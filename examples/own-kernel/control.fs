\ Control flow. Each of these runs while a definition is compiled, and leaves an address for its partner.

: forward, ( xt -- orig )  compile,  here 0 , ;
: resolve  ( orig -- )     here swap ! ;
: back,    ( dest -- )     ['] (branch) compile,  , ;
: test,    ( -- orig )     ['] (0branch) forward, ;

: if     ( -- orig )            test, ; immediate
: then   ( orig -- )            resolve ; immediate
: else   ( orig1 -- orig2 )     ['] (branch) forward,  swap resolve ; immediate
: begin  ( -- dest )            here ; immediate
: while  ( dest -- orig dest )  test, swap ; immediate
: repeat ( orig dest -- )       back, resolve ; immediate

\ A loop keeps its limit and its index on the return stack, under these words' own return address.
: (do)    ( limit index -- )  r> rot >r swap >r >r ;
: (more?) ( -- flag )         r> r> r@ over >r <> swap >r ;
: (next)  ( -- )              r> r> 1+ >r >r ;
: unloop  ( -- )              r> r> r> 2drop >r ;
: i       ( -- index )        r> r@ swap >r ;
: ?do  ( -- orig dest )  ['] (do) compile,  here  ['] (more?) compile,  test, swap ; immediate
: loop ( orig dest -- )  ['] (next) compile,  back, resolve  ['] unloop compile, ; immediate
