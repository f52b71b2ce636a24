\ The name in hand, and the tables in which the host records names.

33 constant hash-factor ( -- n )  \ a name's hash is multiplied by this before each character is added
255 constant /name ( -- u )

create name ( -- c-addr )  /name chars host-allot  \ the name in hand, in lower case
align
variable #name ( -- a-addr )
variable hash  ( -- a-addr )

: .name ( -- )           name #name @ type ;
: fail  ( c-addr u -- )  type .name abort ;  \ stop the build, with the name in hand after the text

: take-name ( c-addr u -- )
   dup /name > abort" a name is too long"
   dup #name !  chars name +  >r 0 swap r> name ?do
      dup c@  dup 'A' - 26 u< if 32 + then  dup i c!
      rot hash-factor * + swap char+
   1 chars +loop  drop hash ! ;
: read-name ( "name" -- )  parse-name dup 0= abort" a name must follow on this line" take-name ;
: peek-name ( "name" -- "name" )  >in @ read-name >in ! ;  \ take the next name, and leave it to be read again

: name? ( c-addr -- flag )  \ is the name in hand there?
   name #name @ chars +  name ?do
      dup c@ i c@ <> if drop false unloop exit then  char+
   1 chars +loop  drop true ;

: among? ( c-addr u -- flag )  \ is the name in hand one of these, each with a space after it?
   chars over +  over ?do
      i c@ 32 = if
         i over - #name @ chars = if  dup name? if  drop true unloop exit  then then
         drop i char+
      then
   1 chars +loop  drop false ;

\ A record is a link, two cells for its owner, a length and the characters. A list is a cell.
: record ( x xt list -- )  \ add the name in hand
   align host-here >r  dup @ host,  r> swap !  host, host,  #name @ host,
   host-here  #name @ chars host-allot  align
   #name @ 0 ?do  name i chars + c@ over c! char+  loop drop ;
: >action ( record -- a-addr )    cell+ ;
: >value  ( record -- a-addr )    2 cells + ;
: >name   ( record -- c-addr u )  3 cells + dup cell+ swap @ ;

: recorded?   ( record -- flag )      >name #name @ = if name? else drop 0 then ;
: find-record ( list -- record | 0 )  begin  @ dup while  dup recorded? until then ;

\ A table is several lists, of which the hash chooses one.
128 constant #lists ( -- u )
: table,  ( -- )             #lists 0 do  0 host,  loop ;
: list-in ( table -- list )  hash @ #lists 1- and cells + ;
