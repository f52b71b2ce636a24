\ On a terminal, a grown Forth says ok and carries on after an error.

: rp0 ( -- a-addr )  [ rp@ ] literal ;
: ok  ( -- )  state @ 0= if ."  ok" cr then ;
: recover ( i*x -- )
   cr  0 state !
   begin  depth while  depth 0< if 0 else drop then  repeat
   begin  rp@ rp0 u< while  r> drop  repeat  interpret ;

' recover on-error !  ' ok on-line !
