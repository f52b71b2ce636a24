\ quit keeps the data stack, and goes on with the console to its end.

0 ends" 7 0 0 "
: leave-all ( -- )  ] quit ;
: inside ( -- )  s" leave-all 8" evaluate ;
7 inside 9
. #inputs @ . handler @ .
