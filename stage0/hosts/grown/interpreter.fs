\ A second interpreter, which reads whole lines and knows numbers and letter case.
\ A header is a link, an immediate flag, an xt, a length and a cell for each character.
\ Elsewhere a character takes one address.

: 10   ( -- n )  [ key * key   - ] literal ;
: 26   ( -- n )  [ key [ key A - ] literal ;
: bl   ( -- n )  [ key   ] literal ;
: 1024 ( -- n )  [ 1 10 lshift ] literal ;

\ A variable is a word that takes its own return address for the address of its data.
: (create)   ( -- a-addr )  r> ;
: (constant) ( -- x )       r> @ ;
: buffer,    ( n -- )       cells dp +! ;
: >in      ( -- a-addr )  (create) [ 0 , ] ;
: #line    ( -- a-addr )  (create) [ 0 , ] ;
: 'line    ( -- a-addr )  (create) [ 0 , ] ;
: line     ( -- c-addr )  'line @ ;
: tib      ( -- c-addr )  (create) [ 1024 cell + dp +! ] ;
: base     ( -- a-addr )  (create) [ 10 , ] ;
: newest   ( -- a-addr )  (create) [ 0 , ] ;
: on-error ( -- a-addr )  (create) [ 0 , ] ;
: on-line  ( -- a-addr )  (create) [ 0 , ] ;
: sp0      ( -- a-addr )  [ sp@ ] literal ;

: type  ( c-addr u -- )  0 ?do  dup c@ emit 1+  loop drop ;
: abort ( -- )           on-error @ if on-error @ execute then  [ key 5 bl - ] literal emit  bye ;
: depth ( -- n )         sp@ sp0 swap - cell 1 - if cell / then ;

: (text) ( -- c-addr u )  r> dup cell+ swap @ 2dup + >r ;
: char, ( char -- )  here c!  1 dp +! ;
: say"   ( "text" -- )
   compile (text) here 0 ,  begin  key dup [char] " - while  char, 1 over +!  repeat 2drop  compile type ; immediate

: refill ( -- flag )
   tib 'line !  0 >in !  0 begin  key dup 1+ while  dup 10 - while
      over 1024 = if  say" the line is too long" abort  then  over line + c!  1+
   repeat then  1+ over or swap #line !  0= 0= ;

: more?  ( -- flag )    >in @ #line @ - 0< ;
: cursor ( -- c-addr )  >in @ line + ;
: blank? ( -- flag )    bl cursor c@ - 0< 0= ;
: step   ( -- )         >in @ 1+ >in ! ;
: parsed ( c-addr offset -- c-addr u )  >in @ swap -  more? if step then ;
: parse-name ( "name" -- c-addr u )
   begin  more? while  blank? while  step  repeat then
   cursor >in @  begin  more? while  blank? 0= while  step  repeat then  parsed ;
: parse ( char "text" -- c-addr u )
   >r cursor >in @  begin  more? while  cursor c@ r@ - while  step  repeat then  r> drop parsed ;

\ A name is copied in lower case to where its header would have it.
: lower   ( char1 -- char2 )  dup [char] A - 26 u< bl and + ;
: >length ( header -- a-addr )  [ 1 1+ 1+ cells ] literal + ;
: spell   ( c-addr u -- )
   dup here >length !  here >length swap 0 ?do  cell+ over c@ lower over !  swap 1+ swap  loop 2drop ;
: spelled? ( header -- flag )
   >length here >length dup @ 0 ?do
      cell+ swap cell+  over @ over @ - if  2drop 0 unloop exit  then
   loop  2drop 1 ;

\ The headers are spread over chains by their length and their first and last characters.
: chains ( -- a-addr )  (create) [ bl buffer, ] ;
: chain  ( header -- a-addr )  >length dup @  2dup cells + @ +  swap cell+ @ +  bl 1- and cells chains + ;
: link   ( header -- )  dup chain  2dup @ swap !  ! ;
: link-all ( header | 0 -- )  dup if  dup @ link-all link  else  drop  then ;  \ the oldest first

: find-name ( c-addr u -- header | 0 )
   tuck spell  here chain begin  @ dup while
      2dup >length @ - 0= if  dup spelled?  else  0  then
   until then  nip ;
: >xt ( header -- xt )  cell+ cell+ @ ;

: undefined ( c-addr u -- )  say" undefined word: " type abort ;
: digit ( char -- u )  lower dup [char] 9 > if  [char] a - 10 +  dup 10 < or  else  [char] 0 -  then ;
: skip? ( c-addr u char -- c-addr2 u2 flag )  >r over c@ r> = over and if  1- swap 1+ swap 1  else  0  then ;
: radix ( c-addr u -- c-addr2 u2 base )
   [char] $ skip? if  26 10 - exit  then  [char] % skip? if  1 1+ exit  then  [char] # skip? if 10 else base @ then ;
: digit-base ( -- a-addr )  (create) [ 0 , ] ;
: digits ( c-addr u -- n flag )
   dup >r  0 swap 0 ?do
      over i + c@ digit  dup digit-base @ u< 0= if  2drop 0 unloop r> drop exit  then
      swap digit-base @ * +
   loop  nip r> ;
: character? ( c-addr u -- flag )  1 1+ 1+ =  over c@ [char] ' = and  swap 1+ 1+ c@ [char] ' = and ;
: number ( c-addr u -- n )
   2dup character? if  drop 1+ c@ exit  then
   2dup radix digit-base !  [char] - skip? >r  digits 0= if  drop undefined  then  nip nip  r> if negate then ;

: interpret-name ( i*x c-addr u -- j*x )
   2dup find-name ?dup if
      nip nip  dup >xt swap cell+ @ 0= state @ and if , else execute then
   else  number state @ if compile lit , then  then ;
: interpret-line ( i*x -- j*x )
   begin  parse-name dup while  interpret-name  depth 0< if  say" stack underflow" abort  then  repeat 2drop ;
: interpret ( -- )  begin  refill while  interpret-line  on-line @ if on-line @ execute then  repeat  bye ;

: header ( "name" -- )
   parse-name spell  here newest !  0 ,  0 ,  here 0 ,  here @ 1+ buffer,  here swap !  colon, ;
: reveal ( -- )  newest @ dup latest !  link ;

\ The new : and ; work on the line, and hide a word until it is finished. They are
\ defined under other names, which `rename` cuts down to their first character.
: ;new ( -- )         compile exit reveal  0 state ! ; immediate
: :new ( "name" -- )  header ] ;
: rename ( header -- )  1 swap >length ! ;
: take-over ( -- )  bl 0 do  0 i cells chains + !  loop  latest @ link-all  interpret ;
latest @ @ @ dup rename @ rename  take-over

: \ #line @ >in ! ; immediate  \ ( "text" -- )  the first interpreter took this name for a comment
