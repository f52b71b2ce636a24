\ More ways to read and print numbers.

private
: starts-0x? ( c-addr -- flag )  count '0' =  swap c@ toupper 'X' = and ;
: hex-prefix? ( c-addr u -- c-addr2 u2 flag )
   over starts-0x?  over 2 u> and
   dup if  >r 2 /string r>  then ;

\ Steps over the sign and the prefix, and sets base by that.
: prefixes ( c-addr u -- c-addr2 u2 negative? )
   '-' prefix? >r
   hex-prefix? if hex then
   '&' prefix? if decimal then
   radix  '-' prefix? r> or ;
: all-digits? ( c-addr u -- ud flag )
   dup 0= >r
   0 0 2swap begin  >number '.' prefix? 0= until
   nip r> or 0= ;

public
: s>number? ( c-addr u -- d flag )  \ read a whole string as a number, with a sign, a prefix and points
   base @ >r
   prefixes >r  all-digits? -rot  r> ?dnegate rot
   r> base ! ;
: s>number ( c-addr u -- d )  s>number? drop ;  \ the same, with no flag

private
: radix-prefix? ( c-addr u -- flag )  tuck  base @ >r radix r> base !  nip <> ;
: new-form? ( c-addr u -- flag )  \ has it a prefix that the system lacks, or a sign before a prefix?
   '-' prefix? >r  2dup radix-prefix? r> and >r
   hex-prefix? >r  '&' prefix? nip nip  r> or r> or ;
: quoted? ( c-addr u -- flag )  2dup character? >r  2 = swap c@ ''' = and  r> or ;
: ?number, ( d c-addr u -- d | n | )
   hosted @ if  2dup base @ check-number  then
   '.' scan nip 0= if  drop ?literal exit  then
   state @ if postpone 2literal then ;
:noname ( c-addr u -- i*x )
   2dup '-' prefix? >r  2dup quoted? if  drop 1+ c@ r> ?negate  nip nip ?literal exit  then
   2drop rdrop
   2dup new-form? if
      2dup s>number? if  2swap ?number, exit  then
      2drop
   then
   pass-on number ; hook number

public
: hex. ( u -- )  '$' emit  base @ hex swap u. base ! ;  \ print in hex, with a $
: dec. ( n -- )  base @ decimal swap . base ! ;         \ print in decimal
