\ What may stand among the names of locals.

: braces ( a b -- a-b )  {: a ( n ) b ( over
   two lines ) | ( none ) c -- d :}  a b - c + ;
: bars ( a b -- a-b )  locals| b ( n ) a |  a b - ;
t{ 1 5 2 braces -> 1 3 }t   t{ 1 5 2 bars -> 1 3 }t

\ A marker of gforth's would be one more local.
t{ thrown : wide {: d: a :} ;|  thrown : real {: a F^ b :} ;| -> -32 -32 }t
: plain ( a b c d -- n )  {: d a: x^ :f :}  d a: + x^ + :f + ;
t{ 1 2 3 4 plain -> 10 }t
