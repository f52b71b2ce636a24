\ Names that exist only while the image is built.

create symbols ( -- table )  table,

\ The compiler's own run-time words are looked up last of all, so a definition
\ may stand before them. Until then each use holds the address of the one before.
variable forwards ( -- list )  0 forwards !
: forward    ( "name" -- uses )  read-name  0 0 forwards record  forwards @ >value ;
: reference, ( uses -- )         dup @  here rot !  , ;

forward (lit) constant 'lit  ( -- uses )
forward (['])  constant 'tick ( -- uses )
: number, ( n -- )   'lit reference, , ;
: tick,   ( xt -- )  'tick reference, , ;

\ xt compiles x wherever a target definition uses the name.
: symbol ( x xt "name" -- )  peek-name  over swap symbols list-in record  name-on-host ;

' number, constant as-number ( -- xt )
' tick,   constant as-word   ( -- xt )
: equate      ( x "name" -- )   as-number symbol ;  \ name a number
: word-equate ( xt "name" -- )  as-word symbol ;    \ name a target word's xt, which the tools then show by name
: label       ( "name" -- )     here equate ;       \ name this address
