\ The rest of the host contract, in the second Forth.

: orig,   here 0 , ;                                     \ ( -- orig )
: resolve here swap ! ;                                  \ ( orig -- )
: if      compile 0branch orig, ; immediate              \ ( -- orig )
: else    compile branch orig, swap resolve ; immediate  \ ( orig1 -- orig2 )
: then    resolve ; immediate                            \ ( orig -- )
: begin   here ; immediate                               \ ( -- dest )
: until   compile 0branch , ; immediate                  \ ( dest -- )
: while   compile 0branch orig, swap ; immediate         \ ( dest -- orig dest )
: repeat  compile branch , resolve ; immediate           \ ( orig dest -- )
: (  begin  ')' parse + cursor = while  refill 0= until then ; immediate  \ ( "text" -- )

: close-loop ( orig dest -- )  compile 0branch ,  ?dup if resolve then  compile unloop ;
: do    ( -- 0 dest )     compile (do)  0 here ; immediate
: ?do   ( -- orig dest )  compile (do) compile lap compile 0branch orig,  here ; immediate
: loop  ( orig dest -- )  compile (loop) close-loop ; immediate
: +loop ( orig dest -- )  compile (+loop) close-loop ; immediate

: cells ( n1 -- n2 )      dup + ;
: chars ( n1 -- n2 )      ;
: align ( -- )            ;
: mod   ( n1 n2 -- rem )  2dup / * - ;
: type  ( c-addr u -- )   0 ?do  dup c@ emit 1+  loop drop ;
: '     ( "name" -- xt )  parse-name find-thread ;

\ A kernel need have no word for a halt or a write. So these lay the machine's own instructions, and run them.
\ Both end the run, which lets them use any registers: 9 to 12.
: halt, ( status -- )  $19 byte, byte,  $09 byte, ;
: load, ( x register -- )  $1A byte, 2 byte,  $2A byte, byte,  , ;
: abort ( -- )  here  1 halt,  run-code ;
: write-image ( c-addr u -- )  here >r  12 load,  11 load,  $19 byte, 0 byte,  $FC byte, $B9 byte,  0 halt,  r> run-code ;

: text, ( "text" -- )
   compile branch orig,  here  '"' parse dup >r  0 ?do  dup c@ byte, 1+  loop drop
   swap resolve  literal, r> literal, ;
: s" ( "text" -- )  text, ; immediate
: ?abort ( flag c-addr u -- )  rot if  10 emit type abort  then 2drop ;
' ?abort constant '?abort ( -- xt )
: abort" ( "text" -- )  text,  '?abort literal, compile execute ; immediate

: undefined ( c-addr u -- )  10 emit  s" undefined word: " type type abort ;
: underflow ( -- )           -1 abort" stack underflow" ;
' undefined on-undefined !  ' underflow on-underflow !

\ The kernel's stacks and buffers are taken to lie above this. Definitions between two checks get the margin.
$F800 constant dictionary-end ( -- addr )
: allot ( n -- )
   dup dictionary-end here - u<  here dictionary-end u< and 0= abort" the kernel's memory is full: lower image-room"  zeros, ;
: create   ( "name" -- )  0 allot  0 constant  here dup 2 cells - ! ;
: variable ( "name" -- )  create 0 , ;
