\ The target's memory: one byte to a host character, whatever size that is.
\ Words that touch it start with t, but for here , and c, which take their
\ usual names. The host's own stay within reach as host-here and so on.

16384 constant capacity ( -- u )
capacity negate constant beyond-capacity ( -- mask )  \ the capacity is a power of two
create target ( -- c-addr )  capacity chars allot
variable tdp ( -- a-addr )  0 tdp !

: host-here  ( -- addr )  here ;
: host,      ( x -- )     , ;
: host-allot ( n -- )     allot ;

: outgrown ( -- )  -1 abort" the image outgrows its 16384 bytes" ;
: >host ( taddr -- c-addr )  dup beyond-capacity and if outgrown then  chars target + ;

: tc@ ( taddr -- char )  >host c@ ;
: tc! ( x taddr -- )     >host swap 255 and swap c! ;
: t@  ( taddr -- u )     >host dup c@ swap char+ c@ 8 lshift or ;
: t!  ( x taddr -- )     2dup tc!  swap 8 rshift swap 1+ tc! ;

: here  ( -- taddr )  tdp @ ;
: c,    ( x -- )      tdp @ tc!  1 tdp +! ;
: ,     ( x -- )      tdp @ t!   2 tdp +! ;
: allot ( n -- )
   dup 0< abort" cannot allot a negative number of bytes, or more than 32767"
   0 ?do 0 c, loop ;

: label ( "name" -- )  here constant ;  \ name this address

: write-target ( -- )  target here write-image ;
