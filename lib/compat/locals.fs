\ gforth's locals, which may be declared anywhere in a definition, and more than once.
\
\ All the locals of a definition share one frame. Whichever declaration runs first makes it,
\ below the cells of any open loops, and each declaration then stores into its own slots.

private
code (frame) ( u1 u2 -- )  \ make a frame with u1 bytes of slots under u2 bytes of loops, unless it is there
   z r tos add,  x z ld,  release y ldv,  x x y sub,  x nz-if,
      y d ld,  3 cells x ldc,  y y x add,  x r cp,  r r y sub,  y r cp,
      tos nz-while,  w x two ld+,  w y two st+,  tos tos two sub,  nz-repeat,
      release x ldv,  x y two st+,  frame w ldv,  x w ld,  y w st,  x y two st+,  z y st,
   patch,  d d two add,  tos popd,  ' (checked) jump,
end-code compile-only

\ The tags of open structures, as this system has them.
variable colon-tag ( -- a-addr )
variable do-tag    ( -- a-addr )
marker probe  :noname [ dup colon-tag ! ] do [ dup do-tag ! ] loop ; drop  probe

: outermost? ( -- flag )  dup colon-tag @ =  depth 2 > if  2 pick colon-tag @ = or  then ;
: open-loops ( -- n )  0 depth 1 ?do  i pick dup colon-tag @ = if drop leave then  do-tag @ = -  loop ;

\ Rows that no name can find hold the address of the frame's size, and whether every path has made it.
: size-row  ( -- c-addr u )  s"  " ;
: made-row  ( -- c-addr u )  s"   " ;
: size-cell ( -- a-addr )    size-row find-name drop row-value @ ;
-259 constant locals-twice ( -- n )
: frame, ( -- )
   made-row find-name if exit then
   size-row find-name if  size-cell postpone literal postpone @
   else  #locals @ locals-twice ?throw  postpone (lit) size-row here ['] noop add-row 0 ,  then
   open-loops 2* cells postpone literal  postpone (frame)
   outermost? if  made-row 0 ['] noop add-row  then ;

: slot-address  ( n -- addr )  2 + cells frame @ + ;
: slot-address, ( -- )         slot postpone literal postpone slot-address ;
: address-local ( -- )         slot-address, ; compiler
: double-local  ( -- )         slot-address, postpone 2@ ; compiler
: float-local   ( -- )         slot-address, s" f@" evaluate ; compiler
: store-local ( xt -- )
   dup ['] local = over ['] address-local = or if  drop postpone (local!) slot , exit  then
   slot-address, ['] double-local = if postpone 2! else s" f!" evaluate then ;
:noname ( i*x xt -- )
   dup ['] double-local = over ['] float-local = or if store-local else defers store-to then ; hook store-to

4 constant float-slots ( -- n )
: typed ( c-addr1 u1 -- c-addr2 u2 xt #slots )  \ a name, after its type if that comes first
   2dup lower s" w^" str= if  2drop next-name ['] address-local 1 exit  then
   over 1+ c@ ':' = over 2 = and if
      drop c@ toupper >r next-name
      r@ 'D' = if  rdrop ['] double-local 2 exit  then
      r> 'F' = if  ['] float-local float-slots exit  then
   then  ['] local 1 ;
: zero, ( #slots -- )  dup float-slots = if  drop s" 0e" evaluate  else  0 do 0 postpone literal loop  then ;
: declare ( c-addr u zero? -- slot xt )
   >r typed  r> if dup zero, then  #locals @ swap #locals +!  swap 2dup 2>r add-row 2r> ;

public
: { ( "names | names -- comment }" -- )  \ declare locals, in the order of a stack comment; d: f: and w^ give a type
   frame,  0 false 2>r
   begin  next-name  s" }" name= >r  s" --" name= r> or 0= while
      s" |" name= if  2drop rdrop true >r  else  r@ declare  2r> 1 under+ 2>r  then
   repeat
   begin  s" }" compare while  next-name  repeat
   2r> drop 0 ?do  swap row-value ! store-local  loop  #locals @ cells size-cell ! ; compiler
