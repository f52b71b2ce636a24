\ Literals and control flow, made by changing return addresses. The seed and the
\ LC-3 share this folder. Until ( is defined, stack comments stand after a backslash.

: immediate  1 latest @ cell + ! ;                 \ ( -- )
: [          0 state ! ; immediate                 \ ( -- )
: ]          1 state ! ;                           \ ( -- )
: invert     dup nand ;                            \ ( x1 -- x2 )
: and        nand dup nand ;                       \ ( x1 x2 -- x3 )

\ Each of these takes the cell after its call. A jump's cell is a distance.
: lit        rp@ @ dup cell + rp@ ! @ ;            \ ( -- x )
: compile    rp@ @ dup cell + rp@ ! @ , ;          \ ( -- )
: branch     rp@ @ dup @ + cell + rp@ ! ;          \ ( -- )
: 0branch    0= rp@ @ @ and rp@ @ + cell + rp@ ! ; \ ( flag -- )

: literal    compile lit , ; immediate             \ ( x -- )
: [char]     compile lit key , ; immediate         \ ( "char" -- )

: orig,      here 0 , ;                            \ ( -- orig )
: resolve    here over - cell - swap ! ;           \ ( orig -- )
: dest,      here - cell - , ;                     \ ( dest -- )
: if         compile 0branch orig, ; immediate     \ ( -- orig )
: else       compile branch orig, swap resolve ; immediate  \ ( orig1 -- orig2 )
: then       resolve ; immediate                   \ ( orig -- )
: begin      here ; immediate                      \ ( -- dest )
: until      compile 0branch dest, ; immediate     \ ( dest -- )
: while      compile 0branch orig, swap ; immediate         \ ( dest -- orig dest )
: repeat     compile branch dest, resolve ; immediate       \ ( orig dest -- )

: (          begin key [char] ) - 0= until ; immediate      \ ( "text" -- )
