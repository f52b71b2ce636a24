\ The words that kernel source uses between definitions. They hide the host's
\ words of the same names, so : comes last.

: ?empty ( -- )
   depth if
      is-tag? abort" the definition before this one has no end: add ; or end-code"
      -1 abort" the source before this line leaves the stack unbalanced"
   then ;

\ How each kind of word begins. The kernel copies the same code for its own words.
: colon,    ( -- )    w pc two add,  pc nest cp, ;
: constant, ( x -- )  tos d push,  tos ldv,  next, ;
: created,  ( -- )    tos d push,  tos pc two add,  next, ;

: code     ( "name" -- tag )  ?empty  code-kind header  code-tag ;
: end-code ( tag -- )
   dup code-tag <> abort" the definition leaves the stack unbalanced"  drop ?empty reveal ;

: macro ( "name" -- )  ?empty : ;  \ define a word for the host alone, which takes no room in the image

\ These define the name on both sides, so the lines that follow can compute with it.
: also-on-host ( x "name" -- x "name" )  >in @ over constant >in ! ;
: constant ( x "name" -- )  also-on-host  constant-kind header constant, reveal ;
: create   ( "name" -- )    >in @  created-kind header created, reveal  >in !  here equate ;
: variable ( "name" -- )    create 0 , ;
: defer    ( "name" -- )    defer-kind header  0 jump,  reveal ;

: '            ( "name" -- xt )     read-name found ;
: is           ( xt "name" -- )     ' action-field + t! ;
: char         ( "name" -- char )   parse-name 0= abort" a character must follow char" c@ ;
: immediate    ( -- )               immediate-bit +flags ;
: compile-only ( -- )               compile-only-bit +flags ;
: takes        ( operand -- )       +flags compile-only ;
: ]            ( "body" -- )        compile-body ;
: cells        ( n -- n )           2 * ;
: cell+        ( taddr -- taddr )   2 + ;
: chars        ( n -- n )           ;
: char+        ( taddr -- taddr )   1+ ;
: align        ( -- )               ;
: @            ( taddr -- x )       t@ ;
: !            ( x taddr -- )       t! ;
: c@           ( taddr -- char )    tc@ ;
: c!           ( char taddr -- )    tc! ;
: +!           ( n taddr -- )       tuck t@ + swap t! ;

: boots ( xt -- )  boot-cell t! ;
: save-kernel ( -- )  ?empty  resolve-forwards  here end-cell t!  write-target ;

: : ( "name" -- )  ?empty  colon-kind header colon,  colon-tag compile-body ;
