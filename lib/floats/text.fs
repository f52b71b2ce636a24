\ Floats as text.

private
include ../support/service-numbers.fs
4 1 parse-request     service parse-float ( c-addr u literal? addr -- flag )
3 3 represent-request service digits      ( c-addr u addr -- n negative? finite? )

: read-float ( c-addr u literal? -- flag ) ( F: -- r | )  lend parse-float  dup 0= if fdrop then ;
: ?fits      ( -- )  fdepth max-floats > if  fdrop float-overflow throw  then ;

15 value #digits ( -- u )

public
: >float ( c-addr u -- flag ) ( F: -- r | )  2 needs  false read-float ?fits ;  \ read a float, and say if the text is one
: represent ( c-addr u -- n flag1 flag2 ) ( F: r -- )  \ store u digits; give the exponent, the sign and whether r is finite
   2 needs  1 take digits ;
: precision     ( -- u )  #digits ;           \ the number of digits that f. fe. and fs. print
: set-precision ( u -- )  1 max to #digits ;  \ set the number of digits that are printed

private
\ A double has no more digits than this, and any others are zeros.
17 constant max-digits ( -- u )
create figures ( -- c-addr )  max-digits allot
: shown    ( -- u )            #digits max-digits min ;
: figure   ( i -- char )       dup shown u< if figures + c@ else drop '0' then ;
: .figures ( limit first -- )  tuck max swap ?do  i figure emit  loop ;
: .point   ( limit n -- )      dup 0> if dup 0 .figures else '0' emit then  '.' emit  .figures ;

\ represent gives a name, of which -inf is the longest, for what is not finite.
: .not-finite ( F: r -- )  figures 4  2dup represent drop 2drop  -trailing type space ;

\ Prints the sign, or all of what is not finite.
: .start ( -- n true | false ) ( F: r -- )
   0 copy figures shown represent 0= if  2drop .not-finite false exit  then
   fdrop  if '-' emit then  true ;
: .exponent   ( n -- )  'E' emit  base @ decimal swap . base ! ;
: significant ( -- u )  shown begin  dup while  dup 1- figure '0' = while  1-  repeat then ;

public
: f.  ( F: r -- )  .start if  significant swap .point space  then ;    \ print with no exponent
: fs. ( F: r -- )  .start if  #digits 1 .point  1- .exponent  then ;   \ print with one digit before the point
: fe. ( F: r -- )  \ print with an exponent that is a multiple of 3
   .start if  1- s>d 3 fm/mod  #digits rot 1+ .point  3 * .exponent  then ;
: f.s ( -- )  \ print the floating-point stack, and leave it as it is
   '<' emit fdepth 0 .r ." > "
   fdepth 0 ?do  fdepth i - 1- copy f.  loop ;
