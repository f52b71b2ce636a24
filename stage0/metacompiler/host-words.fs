\ Ordinary words that the host contract leaves out. They give the same results on every host.

 0 constant false ( -- 0 )
-1 constant true  ( -- -1 )

: invert ( x1 -- x2 )              negate 1- ;
: xor    ( x1 x2 -- x3 )           2dup or >r and invert r> and ;
: 16-bits ( x -- u )               $FFFF and ;
: signed ( x -- n )                $8000 + 16-bits $8000 - ;  \ as a cell of the target has it
: 2*     ( x1 -- x2 )              dup + ;
: 2/     ( x1 -- x2 )              16-bits dup 1 rshift swap $8000 and or signed ;
: 0<>    ( x -- flag )             0 <> ;
: 0>     ( n -- flag )             0 > ;
: u>     ( u1 u2 -- flag )         swap u< ;
: within ( x low high -- flag )    over - >r - r> u< ;
: abs    ( n -- u )                dup 0< if negate then ;
: min    ( n1 n2 -- n3 )           2dup > if swap then drop ;
: max    ( n1 n2 -- n3 )           2dup < if swap then drop ;
: /mod   ( n1 n2 -- rem quot )  \ rounds toward zero, as the kernel does
   over abs over abs /  >r 2dup xor 0< r> swap if negate then  dup >r * - r> ;

: decimal ( -- )  #10 base ! ;
: hex     ( -- )  #16 base ! ;

\ A line of text is put together here, to be printed or evaluated.
create text ( -- c-addr )  320 chars host-allot  align
variable #text ( -- a-addr )
: +char ( char -- )       text #text @ chars + c!  1 #text +! ;
: +text ( c-addr u -- )   0 ?do  dup c@ +char char+  loop drop ;
: <text ( c-addr u -- )   0 #text !  +text ;
: text> ( -- c-addr u )   text #text @ ;

: u/mod ( u1 u2 -- rem quot )  \ halves first, since / takes the top bit for a sign
   >r dup 1 rshift r@ / 2*  tuck r@ * -  dup r@ < if  swap  else  r@ - swap 1+  then  r> drop ;
: +number ( u base -- )
   >r -1 swap 16-bits  begin  r@ u/mod dup 0= until  r> 2drop
   begin  dup 10 < if '0' else 'A' 10 - then + +char  dup 0< until drop ;

: cr    ( -- )         10 emit ;
: space ( -- )         32 emit ;
: u.    ( u -- )       0 #text !  base @ +number  text> type space ;
: .     ( n -- )       signed dup 0< if '-' emit then  abs u. ;
: .(    ( "text" -- )  ')' parse type ; immediate

32 constant max-shown ( -- u )
create shown ( -- a-addr )  max-shown cells host-allot
: .s ( -- )
   0 #text !  depth 10 +number  '<' emit text> type '>' emit space
   depth max-shown min dup >r 0 ?do  shown i cells + !  loop
   r> begin  dup while  1- dup cells shown + @ dup . swap  repeat drop ;
