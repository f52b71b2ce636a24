\ Each mistake throws its standard code, and leaves the system sound.

: sink ( -- )  recurse ;                  : flood ( -- )  begin 1 again ;
: drain ( -- )  begin drop again ;        : pile ( -- )  begin 1 >r again ;
: dig ( -- )  begin r> drop again ;       : skip ( -- )  r> drop r> drop r> drop ;
: fill-loop ( -- )  9999 0 do i loop ;    : drain-until ( -- )  begin drop 0 until ;
: fill-step ( -- )  9999 0 do i 1 +loop ; : wide ( -- )  1 1 1 1 1 1 1 1 recurse ;
t{ ' sink catch ' pile catch ' dig catch ' skip catch -> -5 -5 -6 -6 }t
t{ ' flood catch ' fill-loop catch ' fill-step catch ' wide catch -> -3 -3 -3 -3 }t
t{ ' drain catch -> -4 }t   t{ ' drain-until catch -> -4 }t
t{ ' drop catch -> -4 }t    t{ ' dup catch -> -4 }t     t{ ' . catch -> -4 }t   t{ ' type catch -> -4 }t
t{ thrown 1 +| -> -4 }t     t{ thrown 1 swap| -> -4 }t  t{ thrown 1 2 fill| -> -4 }t
: stray ( -- )  5 >r ;   : hasty ( -- )  9 0 do 9 0 do exit loop loop ;
t{ ' stray catch ' hasty catch -> -25 -25 }t
: again-and-again ( -- )  s" again-and-again" evaluate ;
t{ ' again-and-again catch -> -5 }t

t{ thrown if|  thrown >r|  thrown ;|  thrown i| -> -14 -14 -14 -14 }t
t{ thrown : | -> -16 }t

here constant before
t{ thrown : never-defined 1 if ;|  thrown : never-defined then ;|
   thrown : never-defined begin loop ;| -> -22 -22 -22 }t
t{ thrown : never-defined leave ;|  thrown : never-defined else ;|
   thrown : never-defined case ;| -> -22 -22 -22 }t
t{ thrown : never-defined {: lost-local :} [: no-such-word|  thrown code never-defined no-such-word|
   thrown lost-local| -> -13 -13 -13 }t
t{ [defined] never-defined  [defined] tos  state @  here -> false false false  ' before 10 + }t

t{ thrown 1 0 /|  thrown 1 1 0 */|  thrown 1. 0 fm/mod|  thrown 1. 1 0 m*/| -> -10 -10 -10 -10 }t
code divide ( n -- )  x one zero div,  ret, end-code
t{ ' divide catch -> -10 }t
t{ thrown include no-such-word.fs| -> -38 }t
: complain ( -- )  true abort" not shown" ;
t{ ' complain catch -> -2 }t

: full ( -- n1 n2 n3 n4 )
   0 ['] , catch nip  0 ['] c, catch nip  1 ['] allot catch nip  s" : x ;" ['] evaluate catch nip nip ;
marker empty
t{ thrown 40000 allot|  thrown -30000 allot| -> -8 -8 }t
t{ unused allot unused full -> 0 -8 -8 -8 -8 }t
empty
