\ Adds up amounts, one to a line, from the named files or from standard input.

require amounts.fs

1 constant bad-input ( -- status )
2 constant bad-file  ( -- status )
2variable file-name  ( -- a-addr )

: complain ( c-addr u -- )  stderr write-file throw ;
: fail ( c-addr u status -- )
   >r  file-name 2@ complain  s" : " complain
   stderr write-line throw  r> (bye) ;

2variable sum ( -- a-addr )

: add ( d -- )
   sum 2@ d+  2dup sum 2!
   d0< if  s" the sum is too large" bad-input fail  then ;
: add-line ( c-addr u -- )
   amount? 0= if  s" a line is not a whole number" bad-input fail  then
   add ;

80 constant max-line ( -- u )
max-line buffer: line ( -- c-addr )

: next-line ( fileid -- c-addr u flag )  \ false at the end of the file
   line max-line rot read-line if  s" cannot read it" bad-file fail  then
   over max-line = if  s" a line is too long" bad-input fail  then
   line -rot ;
: add-lines ( fileid -- )
   begin  dup next-line while  add-line  repeat  2drop drop ;

: add-file ( c-addr u -- )
   2dup file-name 2!
   r/o open-file if  s" cannot open it" bad-file fail  then
   dup add-lines  close-file throw ;
: add-files ( -- )  begin  next-arg over while  add-file  repeat  2drop ;
: add-input ( -- )  s" standard input" file-name 2!  stdin add-lines ;

: main ( -- )
   0. sum 2!
   argc @ 1 > if  add-files  else  add-input  then
   sum 2@ 0 d.r cr ;
