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
: outermost? ( i*x -- i*x flag )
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
: char-local    ( -- )         slot-address, postpone c@ ; compiler
: double-local  ( -- )         slot-address, postpone 2@ ; compiler
: float-local   ( -- )         slot-address, f@, ; compiler

\ A type is the word that fetches such a local.
: store-local ( type -- )
   case
      ['] double-local of  slot-address, postpone 2!  endof
      ['] float-local  of  slot-address, f!,  endof
      postpone (local!) slot ,
   endcase ;
: typed-local? ( xt -- flag )  ['] char-local ['] store-local within ;
:noname ( i*x xt -- )  dup typed-local? if  store-local  else  defers store-to  then ; hook store-to

4 equate float-slots
: #slots ( type -- n )
   dup ['] float-local = if  drop [ float-slots ] literal exit  then
   ['] double-local = if 2 else 1 then ;
: letter>type ( char -- type | 0 )
   case
      'W' of  ['] local  endof
      'C' of  ['] char-local  endof
      'D' of  ['] double-local  endof
      'F' of  ['] float-local  endof
      0 swap
   endcase ;

\ A marker is the letter of a type, and then : for a local that gives its value or ^ for one that gives its address.
: address-marker? ( c-addr -- flag )  char+ c@ '^' = ;
: marker>type ( c-addr u -- type | 0 )
   2 <> if  drop 0 exit  then
   dup char+ c@ ':' =  over address-marker? or
   swap c@ toupper letter>type and ;
: typed ( c-addr1 u1 -- c-addr2 u2 xt type )  \ a local's name, after its marker if that comes first, and its word
   2dup marker>type ?dup 0= if  ['] local dup exit  then
   >r  drop address-marker? if ['] address-local else r@ then >r
   next-word r> r> ;

variable past-bar ( -- a-addr )
create no-float ( -- addr )  0 , 0 , 0 , 0 ,
: zero, ( type -- )
   dup ['] float-local = if  drop postpone no-float f@, exit  then
   #slots 0 do  0 postpone literal  loop ;
: take-slots ( type -- slot )  #locals @  swap #slots #locals +! ;
: declare ( c-addr u -- slot type )
   typed  past-bar @ if  dup zero,  then
   dup take-slots  dup rot 2>r  swap add-row 2r> ;
: unopened ( c-addr u -- c-addr u )  s" {" name= abort" an earlier { lacks its }" ;
: declare-all ( "names }" -- slot1 type1 ... slotn typen n )
   past-bar off  0 >r
   begin  next-word unopened  s" }" name=  s" --" or-name= 0= while
      s" |" name= if  2drop past-bar on  else  declare  r> 1+ >r  then
   repeat
   begin  s" }" compare while  next-name unopened  repeat
   r> ;

public
: { ( "names | names -- comment }" -- )  \ declare locals, in the order of a stack comment; c: d: f: give a type, and w^ c^ d^ f^ an address
   frame,
   declare-all 0 ?do  swap row-value ! store-local  loop
   #locals @ cells size-cell ! ; compiler
