\ The loop that compiles the body of a target definition.

\ A host record keeps the name in hand: link, value, length, characters.
: record ( x list -- )
   align host-here >r  dup @ host,  r> swap !  host,  #name @ host,
   host-here  #name @ chars host-allot  align
   #name @ 0 ?do  name i chars + c@ over c! char+  loop drop ;
: >value  ( record -- a-addr )    cell+ ;
: >name   ( record -- c-addr u )  cell+ cell+ dup cell+ swap @ ;

\ The compiler's own run-time words are looked up last of all, so a definition
\ may stand before them. Until then each use holds the address of the one before.
variable forwards ( -- a-addr )  0 forwards !
: forward    ( "name" -- uses )  read-name  0 forwards record  forwards @ >value ;
: reference, ( uses -- )         dup @  here rot !  , ;
: fill-in    ( x taddr -- )      begin  dup while  2dup t@ 2swap t!  repeat 2drop ;
: resolve-forwards ( -- )
   forwards begin  @ dup while  dup >name take-name found  over >value @ fill-in  repeat drop ;

forward (lit) constant 'lit ( -- uses )
: number, ( n -- )  'lit reference, , ;

create directives ( -- a-addr )  #buckets cells host-allot
: no-directives ( -- )  #buckets 0 do  0 directives i cells + !  loop ;  no-directives
: directive-list ( -- a-addr )     directives hash @ cells + ;
: directive      ( xt "name" -- )  read-name directive-list record ;
: recorded?      ( record -- flag )  >name #name @ = if name? else drop 0 then ;
: find-directive ( -- record | 0 )
   directive-list begin  @ dup while  dup recorded? until then ;

: name@ ( i -- char )  chars name + c@ ;
: digit ( char -- u )  dup '9' > if  dup 'a' < if drop 99 else 87 - then  else  '0' -  then ;
: radix ( -- i base )
   0 name@ '$' = if 1 16 exit then
   0 name@ '%' = if 1 2 exit then
   0 name@ '#' = if 1 else 0 then 10 ;
: digits ( i base -- u )
   over #name @ = if s" undefined word: " fail then
   0 rot #name @ swap do
      over *  over i name@ digit tuck swap u< 0= if s" undefined word: " fail then  +
   loop nip ;
: character? ( -- flag )  #name @ 3 =  0 name@ 39 = and  2 name@ 39 = and ;
: number ( c-addr -- n )
   character? if char+ c@ exit then  drop
   radix over dup #name @ < swap name@ '-' = and if  swap 1+ swap digits negate  else  digits  then ;

: call, ( xt -- )
   dup flags tc@ immediate-bit and
   if s" the metacompiler cannot run this immediate word; add a directive for " fail then , ;
: compile-name ( c-addr u -- )
   over swap take-name
   find-directive ?dup if  nip >value @ execute exit  then
   lookup ?dup if nip call, else number number, then ;

: next-name ( "name" -- c-addr u )
   begin  parse-name dup 0= while
      2drop refill 0= abort" the source ends inside a definition: add the missing ;"
   repeat ;

variable compiling ( -- a-addr )
: compile-body ( "body" -- )  -1 compiling !  begin  next-name compile-name  compiling @ 0= until ;
