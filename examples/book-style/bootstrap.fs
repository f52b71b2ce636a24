header, : ] header, ] ;
: \ #line @ >in ! ; immediate                          \ ( "text" -- )

\ The kernel reads this file itself. There is no ( so stack comments stand after a backslash.

: land,    here swap ! ;                                 \ ( orig -- )
: if       test, ; immediate                             \ ( -- orig )
: else     0 jump, here 2 - swap land, ; immediate       \ ( orig1 -- orig2 )
: then     land, ; immediate                             \ ( orig -- )
: begin    here ; immediate                              \ ( -- dest )
: while    test, swap ; immediate                        \ ( dest -- orig dest )
: repeat   jump, land, ; immediate                       \ ( orig dest -- )
: variable header, here 12 + lit, ret, 0 , ;             \ ( "name" -- )

: cr       10 emit ;                                     \ ( -- )
: digits   dup 10 / dup if dup digits then 10 * - 48 + emit ;  \ ( u -- )
: .        digits 32 emit ;                              \ ( u -- )
