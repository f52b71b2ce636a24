\ Control flow, conditionals and defining words.

public
synonym endif then  ( orig -- )    \ the same as then
synonym \g \        ( "text" -- )  \ skip the rest of the line, which documents a word
: ?dup-if ( -- orig )  postpone ?dup postpone if ; compiler                \ if, which keeps a flag that is not 0
: ?exit   ( -- )       postpone if postpone exit postpone then ; compiler  \ take a flag, and leave if it is set
: ]l      ( x -- )     ] postpone literal ;                                \ go on compiling, with a push of x

\ Programs take the index of a for with r@. It is in no stack here, so r@ compiles as i until a >r comes.
private
variable index-on-top ( -- a-addr )
: to-r?      ( xt -- flag )  dup ['] >r =  swap ['] 2>r = or ;
: for-index? ( xt -- flag )  ['] r@ =  index-on-top @ and  leaves @ and ;
:noname ( xt -- )
   dup to-r? if  index-on-top off  then
   dup for-index? if  drop ['] i  then
   pass-on compile, ; hook compile,

public
: for ( -- for-sys )  \ take n, and loop with i from n down to 0
   index-on-top @  index-on-top on
   0 postpone literal postpone swap postpone do ; compiler
: next ( for-sys -- )  -1 postpone literal postpone +loop  index-on-top ! ; compiler  \ end a for

: +do  ( -- do-sys )  postpone over postpone min postpone ?do ; compiler   \ do, if the index is below the limit
: u+do ( -- do-sys )  postpone over postpone umin postpone ?do ; compiler  \ +do, with both unsigned
: -do  ( -- do-sys )  postpone over postpone max postpone ?do ; compiler   \ do, if the index is above the limit

private
\ +loop goes down to the limit itself, so a step that would land there is made one longer.
code (down) ( u -- n )
   x lap tos sub,  tos zero tos sub,
   y tos one sub,  tos y x cp?,
   next, end-code

public
: -loop ( do-sys -- )  postpone (down) postpone +loop ; compiler  \ take a step, and go down while above the limit

private
\ floats.fs may be loaded later, and a program may have words of its names. Those lie above its private ?fliteral.
1 equate private-list
: float-word ( c-addr u -- xt )
   s" ?fliteral" [ private-list ] literal find-in
   dup 0= abort" a float needs a library: require floats.fs"  find-below ;
: f@, ( -- )  s" f@" float-word compile, ;
: f!, ( -- )  s" f!" float-word compile, ;

: next-word ( "name" -- c-addr u )  \ next-name, which in release 0.2.0 stops at a ( comment
   begin  next-name s" (" name= while  2drop postpone (  repeat ;

: postpone-word ( xt -- )
   dup immediate? if  compile,  else  postpone (postpone) ,  then ;

\ A float takes no cells.
: number-cells ( c-addr u -- i*x i )  depth 2 - >r  state off number ]  depth r> - ;
: postpone-number ( c-addr u -- )
   number-cells case
      2 of  postpone 2literal ['] 2literal compile,  endof
      1 of  postpone literal ['] literal compile,  endof
      s" fliteral" float-word  dup execute compile,
   endcase ;
: postpone-name ( c-addr u -- )
   2dup find-name ?dup if  nip nip postpone-word  else  postpone-number  then ;

public
: ]] ( "text [[" -- )  \ postpone each word up to [[
   begin  next-word s" [[" name= 0= while  postpone-name  repeat 2drop ; compiler

private
-58 constant unclosed-conditional ( -- n )

\ A text that is skipped may hold the conditionals below too.
: nesting ( n1 c-addr u -- n2 )
   s" [if]" name=  s" [ifdef]" or-name=  s" [ifundef]" or-name= if  2drop 1+ exit  then
   s" [then]" name=  s" [endif]" or-name= if  2drop 1- exit  then
   s" [else]" str=  over 1 = and + ;

public
: [else] ( "text" -- )
   1 begin  unclosed-conditional name-or-throw lower nesting  ?dup 0= until ; immediate
: [if]      ( flag "text" -- )  1 needs  0= if postpone [else] then ; immediate
: [ifdef]   ( "name" -- )  postpone [defined] postpone [if] ; immediate    \ [if], on whether the next name is a word
: [ifundef] ( "name" -- )  postpone [undefined] postpone [if] ; immediate  \ [if], on whether it is none
synonym [endif] [then]  ( -- )  \ the same as [then]

private
: newest ( -- xt )  latest @ ;
: named  ( xt -- nt | 0 )  dup name>string nip 0<> and ;

public
: latestxt  ( -- xt )         newest ;                              \ the newest word
: latest    ( -- nt | 0 )     newest named ;                        \ the newest word, or 0 if it has no name
: >name     ( xt -- nt | 0 )  dup word-at over = and  dup if named then ;  \ 0 if xt is no word, or has no name
: name>int  ( nt -- xt )      ;                                     \ the word that has this name
: .name     ( nt -- )         name>string type space ;              \ print a name
synonym id. .name  ( nt -- )  \ the same as .name
: body>     ( a-addr -- xt )  0 >body - ;                           \ the word that has this data
: alias     ( xt "name" -- )  1 needs  defer newest defer! ;        \ define a word that runs xt
: recursive ( -- )  newest name>string 0 newest add-row ; compiler  \ let this definition find its own name
synonym defers defers  ( "name" -- )  \ compile what a deferred word runs now

\ A definition keeps the kernel's needs, which checks the depth of the stack.
: needs ( "name" -- )  state @ if postpone needs else require then ; immediate  \ outside a definition, the same as require

: execute-parsing ( i*x c-addr u xt -- j*x )  \ run xt with a string as its input
   >r -1 push-input set-source r> execute pop-input ;

private
2variable given-name ( -- a-addr )
:noname ( "name" -- c-addr u )
   given-name 2@ over 0= if  2drop defers new-name exit  then
   0 0 given-name 2!  over free drop ; hook new-name

public
: nextname ( c-addr u -- )  save-mem given-name 2! ;  \ the next word defined takes this name, and reads none
: noname   ( -- )           pad 0 nextname ;          \ the next word defined has no name
