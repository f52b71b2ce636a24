\ Colon definitions, compiled by the host. At the foot of this file : becomes the kernel's.

t' (lit) constant 'lit ( -- taddr )
: lit, ( x -- )  'lit call,  , ;

: digits? ( c-addr u -- n flag )
   dup >r  0 swap 0 ?do
      over i chars + c@ '0' -  dup 10 u< 0= if  2drop 0 unloop r> drop exit  then  swap 10 * +
   loop  nip r> ;
: quoted? ( c-addr u -- flag )  3 =  over c@ 39 = and  swap char+ char+ c@ 39 = and ;  \ is it like 'A'?
: numeral? ( c-addr u -- n flag )
   2dup quoted? if  drop char+ c@ -1 exit  then
   over c@ '-' = if  swap char+ swap 1 - digits?  swap negate swap  else  digits?  then ;

\ A directive is a word of the host that may run inside a definition. No other may.
\ Each is noted as a link, its execution token, and its name, a character to a cell.
variable directives ( -- addr )  0 directives !
: directive ( "name" -- )
   host-here  directives @ host,  directives !  >in @ ' host, >in !
   parse-name dup host,  0 ?do  dup i chars + c@ host,  loop drop ;
: directive-named? ( c-addr u directive -- flag )
   cell+ cell+ 2dup @ <> if  drop 2drop 0 exit  then
   swap 0 ?do  cell+  over i chars + c@ over @ <> if  2drop 0 unloop exit  then  loop  2drop -1 ;
: undefined ( c-addr u -- )  s" undefined word: " type type abort ;
: direct ( i*x c-addr u -- j*x )
   directives @ begin  dup while
      >r 2dup r@ directive-named? if  2drop r> cell+ @ execute exit  then  r> @
   repeat  drop undefined ;

: next-name ( "name" -- c-addr u )  begin  parse-name dup 0= while  2drop  refill 0= abort" a ; is missing"  repeat ;
: only? ( c-addr u char -- flag )  rot c@ =  swap 1 = and ;  \ is the name this one character?
: callable ( c-addr u -- header | 0 )  t-find  dup if  dup flags-field + tc@ 0= and  then ;
: use-name ( i*x c-addr u -- j*x )
   2dup ':' only? abort" the definition before this one has no ;"
   2dup callable ?dup if  t-code call,  2drop exit  then
   2dup numeral? if  lit,  2drop exit  then
   drop direct ;

\ An open if or begin leaves its address above this mark, which is no address.
-1 constant nothing-open ( -- x )
: body, ( "words ;" -- )
   nothing-open  begin  next-name 2dup ';' only? 0= while  use-name  repeat  2drop
   nothing-open <> abort" an if has no then, or a begin no repeat"  ret, ;

: opened ( orig -- orig )  dup nothing-open = abort" this closes an if or a while that was never opened" ;

directive (  directive \
: ['] ( "name" -- )             t' lit, ;                    directive [']
: if ( -- orig )                x popd,  x 0branch, ;        directive if
: then ( orig -- )              opened patch, ;              directive then
: else ( orig1 -- orig2 )       opened branch, swap patch, ; directive else
: begin ( -- dest )             here ;                       directive begin
: while ( dest -- orig dest )   if swap ;                    directive while
: repeat ( orig dest -- )       jump, opened patch, ;        directive repeat

: constant ( x "name" -- )  code lit, ret, ;
: variable ( "name" -- )    code  0 lit, here 2 -  ret,  patch,  0 , ;
: defer ( "name" -- )       code  0 jump, ;
: is ( taddr "name" -- )    t' 2 + t! ;
: immediate ( -- )          1 latest-cell t@ flags-field + tc! ;

\ The new word stays out of the list until it is whole.
: : ( "name words ;" -- )  code  latest-cell t@  dup t@ latest-cell t!  body,  latest-cell t! ;
