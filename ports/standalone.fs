\ Makes a system pleasant with no host: it words its own errors, and asks its port for the little that a port can do.
\ `export` loads it among the private words, and follows it with a row for each error. Before it, `export` defines
\ boots-block-0? and loads requests.fs.

\ Makes xt2 a jump to xt1. The thread of xt2 stays, so xt1 may go on there.
4 constant thread-field ( -- n )
: divert ( xt1 xt2 -- )  [ ' refill @ ] literal swap 2! ;
: old-thread, ( "name" -- )  ['] (again) ,  ' thread-field + , ;

\ The answer takes the place of the request's number, so a port that knows nothing of this gives that back.
: ask-port ( x1 x2 n -- x )  -1 sp@ cell+ 3 cells write-block  nip nip ;
: question ( n -- x )        0 0 rot ask-port ;

:noname ( -- flag )  hosted @ if (key?) else has-key-request question then ;  ' key? divert
:noname ( -- flag )  hosted @ if at-margin? else at-margin-request question then 0= ;  ' mid-line? divert
:noname ( flag -- )  hosted @ if (to-stderr) else 0 swap to-stderr-request ask-port drop then ;  ' to-stderr divert

: connect-host ( -- )  [ old-thread, connect ] ;
: greet ( -- )  true to-stderr  ." forthstrap: words lists the words, and bye leaves" cr  false to-stderr ;

\ hld is 0 only after a true boot, and not after a wild jump to address 0.
:noname ( -- )
   connect-host  hosted @ if exit then
   hld @ if  handler off  invalid-address throw  then  <#
   [ also assembler x previous ] literal ['] (raise) hello-request ask-port terminal !
   terminal @  action-of main ['] run-scripts = and if greet then ;  ' connect divert

\ The rest of a line that is too long must not be taken for the next.
-18 constant too-long ( -- n )
: refill-line ( -- flag )  [ old-thread, (refill) ] ;
:noname ( -- flag )
   ['] refill-line catch
   dup too-long = if  begin key line-end? until  then
   dup user-interrupt = if  'source off  then  \ it is not in the old line
   throw ;  ' (refill) divert

\ A line may end in a carriage return and a line feed.
13 constant return ( -- char )
: accept-bytes ( c-addr n1 -- n2 )  [ old-thread, accept ] ;
:noname ( c-addr n1 -- n2 )
   over >r accept-bytes
   dup r> + 1- c@ return =  over 0> and  hosted @ 0= and + ;  ' accept divert

\ A buffer is not an image, and so would leave a disk that does not boot.
boots-block-0? [if]
   -35 constant not-that-block ( -- n )
   :noname ( -- )  0 holds? not-that-block ?throw  [ old-thread, update ] ;  ' update divert
[then]

\ A row is a link to the row before, a throw code and a counted text.
variable error-rows ( -- a-addr )
: error-text ( n "text" -- )  here error-rows @ , error-rows !  ,  0 parse dup c, bytes, ;
: .error ( n -- )
   error-rows begin  @ dup while  2dup cell+ @ = if  nip 2 cells + count type exit  then  repeat
   drop .code ;
:noname ( n -- )
   dup block-write block-read 1+ within if  explain-request question true = if drop exit then  then
   .error ; is .hostless
