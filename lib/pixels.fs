\ A canvas of pixels, with the origin at the top left, shown as Braille or saved as SVG.

include support/guarded.fs
include support/private.fs

160 constant width  ( -- n )
160 constant height ( -- n )

width height * 8 / constant /canvas ( -- u )
create canvas ( -- addr )  /canvas allot
variable next-row ( -- a-addr )

: on-canvas?  ( x y -- flag )       height u< swap width u< and ;
: pixel-index ( x y -- i )          width * + ;
: pixel-bit   ( i -- mask c-addr )  1 over 7 and lshift  swap 3 rshift canvas + ;

\ Told of each pixel that is set, for sixels.fs to colour it.
defer pixel-set ( i -- )
' drop is pixel-set

: clear ( -- )  canvas /canvas erase  0 next-row ! ;  \ turn every pixel off
: set   ( x y -- )  \ turn a pixel on
   2dup on-canvas? 0= if  2drop exit  then
   pixel-index dup pixel-set
   pixel-bit tuck c@ or swap c! ;
: reset ( x y -- )  \ turn a pixel off
   2dup on-canvas? 0= if  2drop exit  then
   pixel-index pixel-bit
   swap invert over c@ and swap c! ;
: get   ( x y -- flag )  \ is a pixel on?
   2dup on-canvas? if  pixel-index pixel-bit c@ and 0<>  else  2drop false  then ;

: clipped ( n1 n2 size -- limit first )
   >r  2dup max r> 1- min 1+
   rot rot min 0 max
   tuck max swap ;
: hline ( y x1 x2 -- )  width clipped ?do  i over set  loop drop ;   \ a line across, both ends included
: vline ( x y1 y2 -- )  height clipped ?do  dup i set  loop drop ;   \ a line down, both ends included

private
: draw-char ( x char -- )  next-row @ swap  [char] * = if set else reset then ;

public
: pixels ( "row" -- )  \ draw the next row of a picture: * is on, and all else is off
   parse-name 0 ?do  i  over i chars + c@ draw-char  loop drop
   1 next-row +! ;

\ The bit of each of a Braille character's 2 by 4 dots, row by row.
create dot-bits ( -- c-addr )  1 c, 8 c, 2 c, 16 c, 4 c, 32 c, 64 c, 128 c,

private
: dot-on? ( x y n -- flag )  >r  swap r@ 1 and +  swap r> 2/ +  get ;
: dot     ( x y n -- bits )  dup >r dot-on?  dot-bits r> chars + c@ and ;
: add-dot ( x y bits n -- x y bits2 )  2over rot dot or ;

public
: dots ( x y -- bits )  0  8 0 do i add-dot loop  nip nip ;

\ The character is U+2800 plus its bits, in UTF-8.
: .braille ( bits -- )  $E2 emit  dup 6 rshift $A0 + emit  63 and $80 + emit ;
: show ( -- )  height 0 do  width 0 do  i j dots .braille  2 +loop cr  4 +loop ;  \ print the canvas

variable svg-file ( -- a-addr )
: svg-text   ( c-addr u -- )  svg-file @ write-file throw ;
: svg-line   ( c-addr u -- )  svg-file @ write-line throw ;
: svg-number ( u -- )         base @ swap decimal  0 <# #s #> rot base !  svg-text ;
: svg-size   ( -- )           width svg-number s"  " svg-text height svg-number ;
: run-length ( x y -- n )     >r  dup begin  dup r@ get while  1+  repeat  swap -  r> drop ;
: svg-run    ( x y n -- )
   s" M" svg-text rot svg-number
   s"  " svg-text swap svg-number
   s" .5h" svg-text svg-number ;

private
: ?svg-run ( x y n -- )  ?dup if  svg-run  else  2drop  then ;
: next-run ( x y -- n )  2dup run-length  dup >r ?svg-run r> ;

public
: svg-row ( y -- )  width 0 do  i over next-run 1+  +loop drop ;
: svg-picture ( -- )
   s" <svg xmlns='http://www.w3.org/2000/svg' shape-rendering='crispEdges' viewBox='0 0 " svg-text
   svg-size s" '>" svg-line
   s" <rect width='100%' height='100%' fill='white'/>" svg-line
   s" <path stroke='black' d='" svg-text  height 0 do i svg-row loop  s" '/>" svg-line
   s" </svg>" svg-line ;

\ The picture is drafted beside the file, so a failure leaves the old one whole.
create svg-draft ( -- c-addr )  256 chars allot
: draft-name ( c-addr u -- c-addr2 u2 )
   dup 255 u> abort" the file name is too long"
   tuck svg-draft swap cmove
   [char] ~ over chars svg-draft + c!
   svg-draft swap 1+ ;
: save-svg ( c-addr u -- )  \ write the canvas to the named file
   2dup draft-name  2dup w/o create-file throw svg-file !
   ['] svg-picture catch
   svg-file @ close-file over if drop else nip then
   ?dup if  >r delete-file drop r> throw  then
   2swap rename-file throw ;

end-library
clear
