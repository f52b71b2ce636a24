\ gforth's locals, which may be declared anywhere in a definition, and more than once.
\
\ All the locals of a definition share one frame. Whichever declaration runs first makes it,
\ below the cells of any open loops, and each declaration then stores into its own slots.

private
\ Makes a frame with u1 bytes of slots under u2 bytes of loops, unless it is there.
code (frame) ( u1 u2 -- )
   z r tos add,  x z ld,                     \ the cell below the loops
   release y ldv,  x x y sub,  x nz-if,
      y d ld,  3 cells x ldc,  y y x add,    \ the size of the frame
      x r cp,  r r y sub,  y r cp,
      tos nz-while,                          \ move the loops by that much
         w x two ld+,  w y two st+,  tos tos two sub,
      nz-repeat,
      release x ldv,  x y two st+,           \ the return address that releases it
      frame w ldv,  x w ld,  y w st,         \ it becomes the innermost,
      x y two st+,  z y st,                  \ and holds the one before and the stack to go back to
   patch,
   d d two add,  tos popd,  ' (checked) jump,
end-code compile-only

\ The tags of open structures, as this system has them.
variable colon-tag ( -- a-addr )
variable do-tag    ( -- a-addr )
marker probe  :noname [ dup colon-tag ! ] do [ dup do-tag ! ] loop ; drop  probe

: colon-tag? ( x -- flag )  colon-tag @ = ;
: outermost? ( -- flag )
   dup colon-tag?
   depth 2 > if  2 pick colon-tag? or  then ;
: open-loops ( -- n )
   0  depth 1 ?do
      i pick  dup colon-tag? if  drop leave  then
      do-tag @ = -
   loop ;

\ Rows that no name can find hold the address of the frame's size, and whether every path has made it.
: size-row  ( -- c-addr u )  s"  " ;
: made-row  ( -- c-addr u )  s"   " ;
: size-cell ( -- a-addr )    size-row find-name drop row-value @ ;
-259 constant locals-twice ( -- n )
: frame-size, ( -- )
   size-row find-name if  size-cell postpone literal postpone @ exit  then
   #locals @ locals-twice ?throw
   postpone (lit)  size-row here ['] noop add-row  0 , ;
: frame, ( -- )
   made-row find-name if exit then
   frame-size,
   open-loops 2* cells postpone literal  postpone (frame)
   outermost? if  made-row 0 ['] noop add-row  then ;

: slot-address  ( n -- addr )  2 + cells frame @ + ;
: slot-address, ( -- )         slot postpone literal postpone slot-address ;
: address-local ( -- )         slot-address, ; compiler
: double-local  ( -- )         slot-address, postpone 2@ ; compiler
: float-local   ( -- )         slot-address, s" f@" evaluate ; compiler
: wide-local?   ( xt -- flag )  dup ['] double-local =  swap ['] float-local = or ;
: store-local ( xt -- )
   dup wide-local? 0= if  drop postpone (local!) slot , exit  then
   slot-address,
   ['] double-local = if  postpone 2!  else  s" f!" evaluate  then ;
:noname ( i*x xt -- )  dup wide-local? if  store-local  else  defers store-to  then ; hook store-to

4 constant float-slots ( -- n )
: type-name?  ( c-addr u -- flag )  2 =  swap 1+ c@ ':' = and ;
: letter>type ( char -- xt #slots )
   dup 'D' = if  drop ['] double-local 2 exit  then
   'F' = if  ['] float-local float-slots  else  ['] local 1  then ;

\ Gives a name, after its type if that comes first.
: typed ( c-addr1 u1 -- c-addr2 u2 xt #slots )
   2dup lower s" w^" str= if  2drop next-name ['] address-local 1 exit  then
   2dup type-name? if  drop c@ toupper >r  next-name r> letter>type exit  then
   ['] local 1 ;

variable past-bar ( -- a-addr )
: zero, ( #slots -- )
   dup float-slots = if  drop s" 0e" evaluate exit  then
   0 do  0 postpone literal  loop ;
: take-slots ( #slots -- slot )  #locals @  swap #locals +! ;
: declare ( c-addr u -- slot xt )
   typed  past-bar @ if  dup zero,  then
   take-slots swap  2dup 2>r add-row 2r> ;
: declare-all ( "names }" -- slot1 xt1 ... slotn xtn n )
   past-bar off  0 >r
   begin  next-name  s" }" name=  s" --" or-name= 0= while
      s" |" name= if  2drop past-bar on  else  declare  r> 1+ >r  then
   repeat
   begin  s" }" compare while  next-name  repeat
   r> ;

public
: { ( "names | names -- comment }" -- )  \ declare locals, in the order of a stack comment; d: f: and w^ give a type
   frame,
   declare-all 0 ?do  swap row-value ! store-local  loop
   #locals @ cells size-cell ! ; compiler
