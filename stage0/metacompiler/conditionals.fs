\ [if] and its kin, between definitions, inside them and in macros.

: defined? ( "name" -- flag )  \ is it a word of the kernel, an equate or a macro?
   read-name  lookup symbols list-in find-record or 0<> ;
: [defined]   ( "name" -- flag )  defined? ; immediate
: [undefined] ( "name" -- flag )  defined? 0= ; immediate

: skip-source ( "text" -- )  \ up to this level's [else] or [then]
   1 begin
      next-name /name min take-name
      s" [if] " among? -  s" [then] " among? +  dup 1 = s" [else] " among? and +
   dup 0= until drop ;

: [if]   ( flag "text" -- )  16-bits 0= if skip-source then ; immediate
: [else] ( "text" -- )       skip-source ; immediate
: [then] ( -- )              ; immediate

' [defined] spare-directive [defined]   ' [undefined] spare-directive [undefined]
' [if] spare-directive [if]   ' [else] spare-directive [else]   ' [then] spare-directive [then]
