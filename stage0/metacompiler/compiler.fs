\ The loop that compiles the body of a target definition.

create directives ( -- table )  table,
: directive ( xt "name" -- )  read-name  0 swap directives list-in record ;

: name@ ( i -- char )  chars name + c@ ;
: digit ( char -- u )  \ beyond any base if char is no digit
   dup '9' > if  dup 'a' < if drop -1 else 'a' - 10 + then  else  '0' -  then ;
: radix ( -- i base )  \ where the digits of the name in hand start, and their base
   0 name@ '$' = if 1 16 exit then
   0 name@ '%' = if 1 2 exit then
   0 name@ '#' = if 1 else 0 then 10 ;
: digits ( i base -- u )
   over #name @ = if s" undefined word: " fail then
   0 rot #name @ swap do
      over *  over i name@ digit tuck swap u< 0= if s" undefined word: " fail then  +
   loop nip ;
: character? ( -- flag )  #name @ 3 =  0 name@ ''' = and  2 name@ ''' = and ;
: number ( c-addr -- n )  \ the value of the name in hand, which c-addr has in its own letter case
   character? if char+ c@ exit then  drop
   radix over dup #name @ < swap name@ '-' = and if  swap 1+ swap digits negate  else  digits  then ;

: call, ( xt -- )
   dup immediate-bit flag?
   if s" the metacompiler cannot run this immediate word; add a directive for " fail then , ;
: compile-name ( c-addr u -- )
   over swap take-name
   directives list-in find-record ?dup if  nip >action @ execute exit  then
   lookup ?dup if  nip call, exit  then
   symbols list-in find-record ?dup if  nip dup >value @ swap >action @ execute exit  then
   number number, ;

: next-name ( "name" -- c-addr u )
   begin  parse-name dup 0= while
      2drop refill 0= abort" the source ends inside a definition: add the missing ;"
   repeat ;

variable compiling ( -- a-addr )
: compile-body ( "body" -- )  -1 compiling !  begin  next-name compile-name  compiling @ 0= until ;
