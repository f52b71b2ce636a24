\ Colon definitions, compiled by the host. At the foot of this file : becomes the kernel's.

t' (lit) constant 'lit ( -- taddr )
: lit, ( x -- )  'lit call,  , ;

: digits ( c-addr u -- n )  0 swap 0 ?do  10 *  over i chars + c@ '0' - +  loop  nip ;
: quoted? ( c-addr -- flag )  c@ 39 = ;  \ does it start as 'A' does?
: numeral? ( c-addr -- flag )  dup quoted?  swap c@ '0' - 10 u<  or ;
: numeral ( c-addr u -- n )  over quoted? if  drop char+ c@  else  digits  then ;

\ A directive is a word of the host that may run inside a definition. No other may.
variable directives ( -- addr )  0 directives !
: directive ( "name" -- )  host-here  directives @ host,  directives !  ' host, ;
: directive? ( xt -- flag )
   directives @  begin  dup while  2dup cell+ @ = if  nip exit  then  @  repeat  nip ;
: direct ( "name" -- )  ' dup directive? 0= abort" the kernel has no such word yet"  execute ;

: next-name ( "name" -- in c-addr u )  \ and where it starts
   begin  >in @ parse-name dup 0= while  drop 2drop  refill 0= abort" a ; is missing"  repeat ;
: callable ( c-addr u -- header | 0 )  t-find  dup if  dup flags-field + tc@ 0= and  then ;
: use-name ( in c-addr u -- )
   2dup callable ?dup if  t-code call,  drop 2drop exit  then
   over numeral? if  numeral lit,  drop exit  then
   2drop >in ! direct ;
: body, ( "words ;" -- )
   begin  next-name  over c@ ';' =  over 1 = and 0= while  use-name  repeat  drop 2drop  ret, ;

directive (  directive \
: ['] ( "name" -- )             t' lit, ;                    directive [']
: if ( -- orig )                x popd,  x 0branch, ;        directive if
: then ( orig -- )              patch, ;                     directive then
: else ( orig1 -- orig2 )       branch, swap patch, ;        directive else
: begin ( -- dest )             here ;                       directive begin
: while ( dest -- orig dest )   if swap ;                    directive while
: repeat ( orig dest -- )       jump, patch, ;               directive repeat

: constant ( x "name" -- )  code lit, ret, ;
: variable ( "name" -- )    code  0 lit, here 2 -  ret,  patch,  0 , ;
: defer ( "name" -- )       code  0 jump, ;
: is ( taddr "name" -- )    t' 2 + t! ;
: immediate ( -- )          1 latest-cell t@ flags-field + tc! ;

\ The new word stays out of the list until it is whole.
: : ( "name words ;" -- )  code  latest-cell t@  dup t@ latest-cell t!  body,  latest-cell t! ;
