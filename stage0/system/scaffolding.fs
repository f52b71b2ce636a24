\ Words that only the building of the system needs. Those between [scaffolding and
\ scaffolding] are compiled high in memory and left out of the image, so no word
\ that stays may call one.

here latest @  $D000 dp !
create other-space ( -- a-addr )  , ,
: scaffolding] ( -- )  other-space 2@  here latest @ other-space 2!  latest ! dp ! ;
: [scaffolding ( -- )  scaffolding] ;

: private ( -- )  1 current ! ;
: public  ( -- )  0 current ! ;

: unlink-scaffolding ( -- )
   16 14 @ cells bounds do
      i begin  dup @ while  dup @ here u> if  dup @ 2 - @ over !  else  @ 2 -  then  repeat drop
   2 +loop ;

: +flags   ( bits -- )     latest @ >flags tuck c@ or swap c! ;
: compiler ( -- )          3 +flags ;  \ the newest word acts inside definitions, and only there
: takes    ( operand -- )  2 or +flags ;

\ These repeat kernel/memory-map.fs and metacompiler/directives.fs. Use them in [ ] literal.
'source 12 + constant name-buffer ( -- c-addr )
       $F040 constant word-buffer ( -- c-addr )
        $C01 constant colon-tag   ( -- tag )

\ Working storage lies above the dictionary: no image holds it, and it is zero at boot.
variable next-scratch ( -- a-addr )  $FC00 next-scratch !
: scratch ( u "name" -- )
   next-scratch @ constant  next-scratch +!  next-scratch @ complaint u> -8 ?throw ;
scaffolding]
