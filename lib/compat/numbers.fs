\ More ways to read and print numbers.

public
variable dpl ( -- a-addr )  \ holds how many digits followed the last point that s>number? read, or -1 for no point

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
: without-digit ( ud -- ud2 )  0 base @ um/mod >r  base @ um/mod nip r> ;
: add-digit ( ud c-addr -- ud2 flag )  \ false for no digit, or for a sum that wraps
   >r 2dup r> 1 >number nip 0= >r
   2swap 2over without-digit d=  r> and
   dpl @ 0>= if 1 dpl +! then ;
: all-digits? ( c-addr u -- ud flag )
   -1 dpl !  0 0 2swap false -rot bounds ?do
      i c@ '.' = if  0 dpl !  else  drop i add-digit  dup 0= if leave then  then
   loop ;
: signed ( ud negative? -- d flag )  \ false if it is too large for its sign
   if  dnegate 2dup d0< >r 2dup d0= r> or  else  true  then ;

public
: s>number? ( c-addr u -- d flag )  \ read a whole string as a number of up to 32 bits; points are skipped, and dpl tells of them
   base @ >r
   prefixes >r  all-digits?  r> swap >r  signed r> and
   r> base ! ;
: s>number ( c-addr u -- d )  s>number? drop ;  \ s>number? with no flag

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
