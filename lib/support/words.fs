\ What such a library is built with.

definitions
[undefined] hooks [if]
   :noname true abort" this library needs a newer system: run bootstrap upgrade, and then bootstrap all" ; execute
[then]

synonym private definitions  ( -- )
: public  ( -- )  forth-wordlist set-current ;

: compiler ( -- )     immediate compile-only ;

\ Names a number until the next ; as a label in a code word is named, and so takes no room in the dictionary.
: equate ( x "name" -- )  parse-name rot ['] label-value add-row ;

\ A marker that removes the new action puts the old one back.
: hook ( xt "name" -- )  ' here hooks @ , hooks !  dup , dup defer@ ,  defer! ;
: defers ( "name" -- )  ' defer@ compile, ; compiler

\ The same as the last thing that a hook does, which then is in no report of an error.
code (pass-on) ( -- ) ( R: ip -- )  x ip pop,  ip popr,  pc x cp, end-code
' (postpone) >flags c@  ' (postpone) kind invert and  latest @ >flags c!  \ an xt follows its calls too
: pass-on ( "name" -- )  postpone (pass-on) ' defer@ , ; compiler
