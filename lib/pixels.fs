\ A canvas of pixels, with the origin at the top left, shown as Braille or saved as SVG.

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
   2dup on-canvas? if  pixel-index dup pixel-set  pixel-bit tuck c@ or swap c!  else  2drop  then ;
: reset ( x y -- )  \ turn a pixel off
   2dup on-canvas? if  pixel-index pixel-bit swap invert over c@ and swap c!  else  2drop  then ;
: get   ( x y -- flag )  \ is a pixel on?
   2dup on-canvas? if  pixel-index pixel-bit c@ and 0<>  else  2drop false  then ;

: clipped ( n1 n2 size -- limit first )  >r  2dup max r> 1- min 1+  rot rot min 0 max  tuck max swap ;
: hline ( y x1 x2 -- )  width clipped ?do  i over set  loop drop ;   \ a line across, both ends included
: vline ( x y1 y2 -- )  height clipped ?do  dup i set  loop drop ;   \ a line down, both ends included

: pixels ( "row" -- )  \ draw the next row of a picture: * is on, and all else is off
   parse-name 0 ?do  i next-row @ 2 pick i chars + c@ [char] * = if set else reset then  loop drop
   1 next-row +! ;

\ The bit of each of a Braille character's 2 by 4 dots, row by row.
create dot-bits ( -- c-addr )  1 c, 8 c, 2 c, 16 c, 4 c, 32 c, 64 c, 128 c,
: dots ( x y -- bits )
   0  8 0 do  2 pick i 1 and +  2 pick i 2/ +  get  dot-bits i chars + c@ and or  loop  nip nip ;
: .braille ( bits -- )  $E2 emit  dup 6 rshift $A0 + emit  63 and $80 + emit ;
: show ( -- )  height 0 do  width 0 do  i j dots .braille  2 +loop cr  4 +loop ;  \ print the canvas

variable svg-file ( -- a-addr )
: svg-text   ( c-addr u -- )  svg-file @ write-file throw ;
: svg-line   ( c-addr u -- )  svg-file @ write-line throw ;
: svg-number ( u -- )         base @ swap decimal  0 <# #s #> rot base !  svg-text ;
: svg-size   ( -- )           width svg-number s"  " svg-text height svg-number ;
: run-length ( x y -- n )     0 begin  2 pick over + 2 pick get while  1+  repeat  nip nip ;
: svg-run    ( x y n -- )
   s" M" svg-text rot svg-number  s"  " svg-text swap svg-number  s" .5h" svg-text svg-number ;
: svg-row    ( y -- )  width 0 do  i over run-length dup if  i 2 pick 2 pick svg-run  then  1+ +loop drop ;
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
   tuck svg-draft swap cmove  [char] ~ over chars svg-draft + c!  svg-draft swap 1+ ;
: save-svg ( c-addr u -- )  \ write the canvas to the named file
   2dup draft-name  2dup w/o create-file throw svg-file !
   ['] svg-picture catch  svg-file @ close-file over if drop else nip then
   ?dup if  >r delete-file drop r> throw  then  2swap rename-file throw ;

clear
