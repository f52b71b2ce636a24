\ More ways to read and print numbers.

private
: hex-prefix? ( c-addr u -- c-addr2 u2 flag )
   over c@ '0' =  2 pick 1+ c@ toupper 'X' = and  over 2 u> and  dup if >r 2 /string r> then ;

public
: s>number? ( c-addr u -- d flag )  \ read a whole string as a number, with a sign, a prefix and points
   base @ >r  '-' prefix? >r  hex-prefix? if hex then  '&' prefix? if decimal then  radix  '-' prefix? r> or >r
   dup 0= >r  0 0 2swap begin  >number '.' prefix? 0= until  nip r> or 0=
   r> swap >r ?dnegate r>  r> base ! ;
: s>number ( c-addr u -- d )  s>number? drop ;  \ the same, with no flag

private
: new-form? ( c-addr u -- flag )  '-' prefix? drop  hex-prefix? >r  '&' prefix? r> or nip nip ;
: ?number, ( d c-addr u -- d | n | )
   hosted @ if  2dup base @ check-number  then
   '.' scan nip if  state @ if postpone 2literal then  else  drop ?literal  then ;
:noname ( c-addr u -- i*x )
   over c@ ''' = over 2 = and if  drop 1+ c@ ?literal exit  then
   2dup new-form? if  2dup s>number? if  2swap ?number, exit  then  2drop  then
   pass-on number ; hook number

public
: hex. ( u -- )  '$' emit  base @ hex swap u. base ! ;  \ print in hex, with a $
: dec. ( n -- )  base @ decimal swap . base ! ;         \ print in decimal
