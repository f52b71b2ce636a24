\ Defining words. A created word is a colon definition that looks in two cells before its entry.

: >data   ( entry -- a-addr )  cell - ;
: >action ( entry -- a-addr )  2 cells - ;
: run-created ( i*x entry -- j*x )  dup >data @ swap >action @ ?dup if run-entry then ;

\ Sources that have their own ; get the host's create, and no does>.
: create ( "name" -- )
   s" ;" unspoilt? 0= if  plain note-next std:create exit  then
   align 0 , 0 ,  created note-next  std:define
   newest @ literal,  postpone run-created  postpone ;  align here newest @ >data ! ;
variable last-created ( -- a-addr )  last-created off
: create ( "name" -- )  create  newest @ last-created ! ;

: begin-nameless ( -- colon-sys )  s" (nameless)" plain note  s" std:define (nameless)" evaluate ;
: set-action ( a-addr -- )
   last-created @ newest @ <> abort" does> needs a word that create has just made"  @ newest @ >action ! ;
: does> ( colon-sys1 -- colon-sys2 )
   pool-cell dup >r literal,  postpone set-action  postpone ;  begin-nameless  newest @ r> ! ; immediate
: :noname ( "words ;" -- xt )
   begin-nameless  begin  next-name compile-name  in-definition? 0= until  newest @ >xt ;

: >body ( xt -- a-addr )
   newest begin  @ dup while
      dup >kind c@ created = if  2dup >xt = if  nip >data @ exit  then then
   repeat
   true abort" >body needs a word that create has made" ;

: buffer: ( u "name" -- )
   dup 0= abort" a buffer has 1 to 65535 bytes in a build, unless it is the image and is called memory"  create here over allot swap erase ;
: 2variable ( "name" -- )        create 0 , 0 , ;
: 2constant ( x1 x2 "name" -- )  create , ,  does> 2@ ;
: value ( x "name" -- )          create ,  does> @ ;
: unset ( -- )                   true abort" a deferred word has no action yet" ;
: defer ( "name" -- )            create ['] unset ,  does> @ execute ;
: to ( x "name" -- )  ' >body compiling? if  literal, ['] ! compile,  else  !  then ; immediate
: is ( xt "name" -- )  postpone to ; immediate
