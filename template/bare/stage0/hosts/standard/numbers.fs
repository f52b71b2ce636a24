\ Double numbers, and numbers as text.

: s>d ( n -- d )  dup 0< ;
: d>s ( d -- n )  drop ;
: d+  ( d1 d2 -- d3 )  rot + >r  tuck + tuck u> r> swap - ;
: dnegate ( d1 -- d2 )  invert swap negate tuck 0= - ;
: dabs ( d -- ud )  dup 0< if dnegate then ;

: um* ( u1 u2 -- ud )
   0 2>r 0 0 rot begin  dup while
      dup 1 and if  -rot 2r@ d+ rot  then  2r> 2dup d+ 2>r  1 rshift
   repeat  drop 2r> 2drop ;
: m* ( n1 n2 -- d )  2dup xor >r  abs swap abs um*  r> 0< if dnegate then ;
: um/mod ( ud u -- rem quot )
   dup 0= abort" division by zero"
   1 begin  dup while  2>r
      dup 0< >r  2dup d+  dup r> 2r@ drop rot swap u< 0= or if  2r@ drop - swap 1+ swap  then
   2r> 2* repeat  2drop swap ;
: fm/mod ( d n -- rem quot )
   dup >r  0< if dnegate then  dup 0< if r@ abs + then  r@ abs um/mod  r> 0< if swap negate swap then ;
: */mod ( n1 n2 n3 -- rem quot )  >r m* r> fm/mod ;
: */    ( n1 n2 n3 -- quot )      */mod nip ;

160 from-pool constant hold-area ( -- c-addr )
: hold-end ( -- c-addr )  hold-area 160 + ;
variable held ( -- a-addr )
: <#    ( -- )           hold-end held ! ;
: hold  ( char -- )      held @ hold-area = abort" the pictured output is too long"  -1 held +!  held @ c! ;
: holds ( c-addr u -- )  begin  dup while  1- 2dup + c@ hold  repeat 2drop ;
: sign  ( n -- )         0< if '-' hold then ;
: #     ( ud1 -- ud2 )   0 base @ um/mod >r  base @ um/mod swap  dup 9 > 7 and + '0' + hold  r> ;
: #s    ( ud -- 0 0 )    begin  # 2dup or 0=  until ;
: #>    ( xd -- c-addr u )  2drop held @ hold-end over - ;

: d.r ( d width -- )  >r tuck dabs <# #s rot sign #>  r> over - spaces type ;
: d.  ( d -- )        0 d.r space ;
: .r  ( n width -- )  >r s>d r> d.r ;
: u.r ( u width -- )  0 swap d.r ;
: .   ( n -- )        s>d d. ;
: u.  ( u -- )        0 d. ;
: ?   ( a-addr -- )   @ . ;
: .s  ( -- )          ." <" depth 0 .r ." > "  depth 0 ?do  depth i - 1- pick .  loop ;

: digit ( char -- u )  lower dup '9' > if  'a' - 10 + dup 10 < or  else  '0' -  then ;
: >number ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 )
   begin  dup while  over c@ digit dup base @ u< while
      -rot 2>r  swap base @ * rot base @ um* d+  2r> 1 /string
   repeat drop then ;

: skip? ( c-addr1 u1 char -- c-addr2 u2 flag )  >r over c@ r> = over and if  1 /string true  else  false  then ;
: take-base ( c-addr1 u1 -- c-addr2 u2 )
   over 2 s" 0x" same-name? over 2 > and if  2 /string hex exit  then
   '$' skip? if hex exit then  '%' skip? if 2 base ! exit then  '#' skip? >r '&' skip? r> or if decimal then ;
: unsigned? ( c-addr u -- ud flag )  \ a point may stand anywhere after the first digit
   0 0 2swap  dup >r >number  dup r> u< >r
   begin  '.' skip? while  >number  repeat  nip 0= r> and ;
: s>number? ( c-addr u -- d flag )
   over c@ ''' = if  dup 2 =  over 3 = 3 pick 2 + c@ ''' = and  or if  drop 1+ c@ 0 true exit  then then
   base @ >r  '-' skip? >r  take-base  '-' skip? r> xor >r  unsigned?
   r> if  >r dnegate r>  then  r> base ! ;

\ The host goes on compiling, so this word interprets what stands between the brackets.
: interpret-name ( i*x c-addr u -- j*x )
   2dup entry ?dup if  nip nip run-entry exit  then
   2dup s>number? 0= if  2drop s" undefined word: " 2swap fail  then  drop nip nip ;
: ] ( -- )  bracketed @ 0= abort" ] needs a [ before it in a build"  bracketed off ;
: [ ( i*x "words ]" -- j*x )  bracketed on  begin  next-name interpret-name  bracketed @ 0= until ; immediate
