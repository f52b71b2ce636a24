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

: code     ( "name" -- tag )  ?empty  code-kind header  true in-code !  code-tag ;
: end-code ( tag -- )
   dup code-tag <> abort" the definition leaves the stack unbalanced"  drop ?empty reveal  false in-code ! ;

: only-on-host ( x -- )
   .name s"  is a macro, which runs on the host: put it between [ and ], or define it with :" type abort ;
' only-on-host constant as-macro ( -- xt )
: macro ( "name" -- )  \ define a word for the host alone, which takes no room in the image
   ?empty  peek-name 0 as-macro symbols list-in record  : ;

: equate ( x "name" -- )
   peek-name lookup if
      s" warning: the kernel has a word " type .name s" , which definitions get instead of this equate" type cr
   then  equate ;

\ These define the name on both sides, so the lines that follow can compute with it.
: both-sides ( kind "name" -- "name" )  >in @ swap header >in ! ;
: constant ( x "name" -- )  constant-kind both-sides  dup constant, reveal  name-on-host ;
: create   ( "name" -- )    created-kind both-sides  created, reveal  here name-on-host ;
: variable ( "name" -- )    create 0 , ;
: defer    ( "name" -- )    defer-kind header  0 jump,  reveal ;

: value@          ( taddr -- n )  t@ signed ;
: register-value@ ( taddr -- n )  t@ not-a-register ;
: value  ( x "name" -- )
   value-kind header constant, reveal
   newest value-field +  register? if s" register-value@" else s" value@" then twin ;
: to     ( x "name" -- )  value-cell t! ;
: is     ( xt "name" -- )
   read-name found  dup kind defer-kind <> if
      .name s"  is not deferred, so is cannot set it: define it with defer, or change its definition" type abort
   then  action-field + t! ;

: '            ( "name" -- xt )     read-name found ;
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
: aligned      ( taddr -- taddr )   ;
: fill         ( taddr u char -- )  rot rot over + swap ?do  dup i tc!  loop drop ;
: @            ( taddr -- x )       t@ ;
: !            ( x taddr -- )       t! ;
: c@           ( taddr -- char )    tc@ ;
: c!           ( char taddr -- )    tc! ;
: +!           ( n taddr -- )       tuck t@ + swap t! ;

: boots ( xt -- )  boot-cell t! ;
: save-kernel ( -- )  ?empty  resolve-forwards  here end-cell t!  write-target ;

: : ( "name" -- )  ?empty  colon-kind header colon,  colon-tag compile-body ;
