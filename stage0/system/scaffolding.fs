\ Words that only the building of the system needs. Those between [scaffolding and
\ scaffolding] are compiled high in memory and left out of the image, so no word
\ that stays may call one.

here latest @  ceiling @ $4000 - dp !
here constant scaffolding-start ( -- addr )
create other-space ( -- a-addr )  , ,  \ holds here and latest for the space that is not in use
variable #open ( -- a-addr )  1 #open !
: swap-spaces  ( -- )  other-space 2@  here latest @ other-space 2!  latest ! dp ! ;
: [scaffolding ( -- )  #open @ 0= if swap-spaces then  1 #open +! ;
: scaffolding] ( -- )  -1 #open +!  #open @ 0= if swap-spaces then ;

\ A definition that uses an equate gets a literal.
: (equate) ( x "name" -- )  create , immediate  does> @ ?literal ;
: equate   ( x "name" -- )  [scaffolding (equate) scaffolding] ;

\ `inline NAME ... ;` names a phrase at no cost in the image: each use compiles the phrase again.
\ So it must not hold an exit, and a string in it keeps only single spaces.
: lone? ( c-addr u char -- c-addr u flag )  >r  over c@ r> =  over 1 = and ;
: keep-name ( c-addr u -- )
   '(' lone? if  2drop postpone ( exit  then
   '\' lone? if  2drop postpone \ exit  then
   dup if  bytes, bl c,  else  2drop refill 0= abort" the source ends inside an inline: add the missing ;"  then ;
: (inline) ( "name phrase ;" -- )
   create immediate  here 0 ,
   begin  parse-name ';' lone? 0= while  keep-name  repeat 2drop
   here over cell+ - swap !  does> dup cell+ swap @ evaluate ;
: inline ( "name phrase ;" -- )  [scaffolding (inline) scaffolding] ;
scaffolding]
