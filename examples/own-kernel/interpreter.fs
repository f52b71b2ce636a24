\ Read a line, cut it into names, and run the word of each.

63000 constant line ( -- c-addr )
variable #line ( -- addr )
variable >in   ( -- addr )

: refill ( -- flag )
   0 >in !  0 #line !
   begin  key dup 10 <> over 0< 0= and while  line #line @ + c!  1 #line +!  repeat
   10 =  #line @ or ;
: cursor ( -- c-addr )  line >in @ + ;
: more?  ( -- flag )    >in @ #line @ u< ;
: blank? ( -- flag )    cursor c@ '!' u< ;
: taken  ( c-addr -- c-addr u )  cursor over -  more? if 1 >in +! then ;  \ and pass the delimiter
: parse  ( char "text" -- c-addr u )
   cursor swap  begin  dup cursor c@ <> more? and while  1 >in +!  repeat  drop taken ;
: parse-name ( "name" -- c-addr u )
   begin  blank? more? and while  1 >in +!  repeat
   cursor  begin  blank? 0= more? and while  1 >in +!  repeat  taken ;

: same? ( c-addr1 u1 c-addr2 u2 -- flag )
   rot over - if  drop 2drop 0 exit  then
   begin  dup while  step >r rot count r> - if  drop 2drop 0 exit  then  rot rot  repeat
   drop 2drop 0 0= ;
: find-name ( c-addr u -- header | 0 )
   latest @  begin  dup while  >r 2dup r@ name same? if  2drop r> exit  then  r> @  repeat  nip nip ;
: >code ( header -- xt )  name + ;

: fail     ( c-addr u -- )    type cr  1 halt ;
: unknown  ( c-addr u -- )    '?' emit space fail ;
: run-word ( i*x header -- j*x )  >code execute ;
defer use-word  ( i*x header -- j*x )    t' run-word is use-word
defer use-other ( i*x c-addr u -- j*x )  t' unknown is use-other

: interpret ( i*x "names" -- j*x )
   begin  parse-name dup while
      2dup find-name ?dup if  nip nip use-word  else  use-other  then
   repeat  2drop ;
: quit ( -- )  begin refill while interpret repeat ;
t' quit boots
