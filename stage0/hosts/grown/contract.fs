\ The rest of the host contract.

: ( 41 parse 2drop ; immediate  \ ( "text" -- )  enough to read the next
: ( ( "text" -- )  begin  41 parse + #line @ line + = while  refill 0= until then ; immediate

: char+ ( c-addr1 -- c-addr2 )  1+ ;
: align ( -- )                  ;
: mod   ( n1 n2 -- rem )        2dup / * - ;

: text,  ( "text" -- )  compile (text)  34 parse dup ,  0 ?do  dup c@ char, 1+  loop drop ;
: s"     ( "text" -- )  text, ; immediate
: abort" ( "text" -- )  compile 0branch orig,  text, compile type compile abort  resolve ; immediate

: allot ( n -- )  dup sp0 1024 - here - u< 0= abort" the host's dictionary is full"  dp +! ;

: '        ( "name" -- xt )    parse-name 2dup find-name ?dup if  nip nip >xt  else  undefined  then ;
: create   ( "name" -- )       0 allot  header compile (create) reveal ;
: variable ( "name" -- )       create 0 , ;
: constant ( x "name" -- )     0 allot  header compile (constant) , reveal ;
: evaluate ( i*x c-addr u -- j*x )
   line >r #line @ >r >in @ >r  #line ! 'line ! 0 >in !  interpret-line  r> >in ! r> #line ! r> 'line ! ;
