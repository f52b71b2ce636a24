\ The canvas as a DEC sixel image, in white or in colour on black.

require pixels.fs
include support/guarded.fs
include support/private.fs

\ Four bits for each pixel take 12,800 bytes, which leaves room for the turtle.
\ They are allocated when colour is first asked for.
16 constant #hues ( -- n )
variable hue-map ( -- a-addr )   0 hue-map !
variable hue ( -- a-addr )       0 hue !        \ holds the current hue, 0 to 15
variable hue-pace ( -- a-addr )  64 hue-pace !  \ holds how many pixels are set in each hue
variable hue-count ( -- a-addr ) 0 hue-count !
variable coloured ( -- a-addr )  false coloured !

: hue-place ( i -- shift c-addr )  dup 1 and 4 *  swap 1 rshift hue-map @ + ;
: hue@ ( i -- hue )  hue-place c@ swap rshift 15 and ;
: hue! ( hue i -- )
   hue-place >r  tuck lshift
   15 rot lshift invert r@ c@ and  \ the other pixel of that byte
   or r> c! ;
: walk-hue ( -- )
   1 hue-count +!
   hue-count @ hue-pace @ < if exit then
   0 hue-count !  hue @ 1+ 15 and hue ! ;
: paint ( i -- )  hue @ 15 and swap hue!  walk-hue ;

: colour ( -- )  \ from now on each pixel keeps the hue that it was set in
   hue-map @ 0= if  /canvas 4 * dup allocate throw  dup hue-map !  swap erase  then
   0 hue !  0 hue-count !  true coloured !  ['] paint is pixel-set ;
: color      ( -- )  colour ;                                   \ the same as colour
: monochrome ( -- )  false coloured !  ['] drop is pixel-set ;  \ go back to white

\ Colour register 0 is black, 1 is white, and the hues follow.
#hues 2 + constant #inks ( -- n )
: ink ( x y -- n )
   2dup get 0= if  2drop 0 exit  then
   coloured @ if  pixel-index hue@ 2 +  else  2drop 1  then ;

: .decimal   ( u -- )  base @ swap decimal  0 <# #s #> rot base !  type ;
: .parameter ( u -- )  [char] ; emit .decimal ;
: .ink       ( n -- )  [char] # emit .decimal ;
: .rgb       ( red green blue n -- )  .ink 2 .parameter  rot .parameter swap .parameter .parameter ;

\ The wheel has 600 steps. A primary is full within 100 of its own, and gone by 200.
: primary ( step own -- percent )  - abs  600 over - min  200 swap - 0 max 100 min ;
: hue>rgb ( hue -- red green blue )  600 #hues */  dup 0 primary  over 200 primary  rot 400 primary ;
: .palette ( -- )
   0 0 0 0 .rgb  100 100 100 1 .rgb
   coloured @ if  #hues 0 do  i hue>rgb i 2 + .rgb  loop  then ;

\ A band is six rows. For each ink it has a byte for each column, with a bit for each row.
create band ( -- addr )  #inks width * allot

private
6 constant band-height ( -- n )
27 constant escape ( -- char )
: ink-row ( n -- addr )  width * band + ;
: gather-row ( bit y -- )
   width 0 do
      2dup i swap ink ink-row i +
      tuck c@ or swap c!
   loop 2drop ;

public
: gather ( y -- )
   band #inks width * erase
   1 swap  dup band-height + height min swap do
      dup i gather-row  2*
   loop drop ;

: repeats ( addr end -- n )
   over c@ >r
   over 1+ begin  2dup u> while  dup c@ r@ = while  1+  repeat then
   nip swap -  r> drop ;
: .run ( bits n -- )
   dup 3 > if  [char] ! emit .decimal 1  then
   0 do  dup [char] ? + emit  loop drop ;

private
: .next-run ( addr end -- n )  over swap repeats  swap c@ over .run ;

public
: .row       ( addr -- )       dup width + dup rot do  i over .next-run  +loop drop ;
: blank-row? ( addr -- flag )  dup c@ 0=  swap dup width + repeats width = and ;
: .band ( -- )
   #inks 0 do
      i ink-row blank-row? 0= if  i .ink  i ink-row .row  [char] $ emit  then
   loop ;

: show-sixel ( -- )  \ print the canvas as a sixel image with square pixels
   escape emit ." P9;1q"
   [char] " emit ." 1;1" width .parameter height .parameter
   .palette
   height 0 do
      i if [char] - emit then
      i gather .band
   band-height +loop
   escape emit [char] \ emit cr ;

end-library
