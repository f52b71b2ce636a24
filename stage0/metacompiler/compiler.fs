\ The loop that compiles the body of a target definition.

\ A spare directive gives way to an ordinary word or an equate of the same name.
create directives ( -- table )  table,
create spare-directives ( -- table )  table,
: directive       ( xt "name" -- )  read-name  0 swap directives list-in record ;
: spare-directive ( xt "name" -- )  read-name  0 swap spare-directives list-in record ;

: no-end ( -- )  newest take-word .name  s"  has no ; before the next definition starts: add it" type abort ;

\ These hold the address after the last call of : and of a word that defines others.
variable after-colon   ( -- a-addr )  0 after-colon !
variable after-definer ( -- a-addr )  0 after-definer !
: undefined ( -- )
   here after-colon @ = if no-end then
   s" undefined word: " type .name
   here after-definer @ = if  s"  (if this line defines it, the definition above has no ;)" type  then  abort ;

: name@ ( i -- char )  chars name + c@ ;
: digit ( char -- u )  \ beyond any base if char is no digit
   dup '9' > if  dup 'a' < if drop -1 else 'a' - 10 + then  else  '0' -  then ;
: radix ( -- i base )  \ where the digits of the name in hand start, and their base
   0 name@ '$' = if 1 16 exit then
   0 name@ '%' = if 1 2 exit then
   0 name@ '#' = if 1 10 else 0 base @ then ;
: digits ( i base -- u )
   over #name @ = if undefined then
   0 rot #name @ swap do
      over *  over i name@ digit tuck swap u< 0= if undefined then  +
   loop nip ;
: character? ( -- flag )  #name @ 3 =  0 name@ ''' = and  2 name@ ''' = and ;
: number ( c-addr -- n )  \ the value of the name in hand, which c-addr has in its own letter case
   character? if char+ c@ exit then  drop
   radix over dup #name @ < swap name@ '-' = and if  swap 1+ swap digits negate  else  digits  then ;

: call, ( xt -- )
   dup immediate-bit flag? if
      .name s"  is immediate, and the metacompiler cannot run a word of the kernel while it compiles:" type
      s"  write postpone before it, or add a directive for it in metacompiler/directives.fs" type abort
   then , ;
: compile-name ( c-addr u -- )
   over swap take-name
   directives list-in find-record ?dup if  nip >action @ execute exit  then
   lookup dup if  dup immediate-bit flag? 0= if  nip , exit  then then
   symbols list-in find-record ?dup if  nip nip dup >value @ swap >action @ execute exit  then
   spare-directives list-in find-record ?dup if  nip nip >action @ execute exit  then
   ?dup if  nip call,  else  number number,  then ;

: next-name ( "name" -- c-addr u )
   begin  parse-name dup 0= while
      2drop refill 0= abort" the source ends inside a definition or a skipped [if]: add the missing ; or [then]"
   repeat ;

variable compiling ( -- a-addr )
: compile-body ( "body" -- )  true compiling !  begin  next-name compile-name  compiling @ 0= until ;
