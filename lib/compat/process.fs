\ The command line, the environment, the clock and files.

private
include ../support/service-numbers.fs
0 1 argument-count-request service #arguments    ( -- n )
3 2 argument-request       service argument      ( n c-addr u1 -- u2 flag )
4 2 variable-request       service variable-text ( c-addr1 u1 c-addr2 u2 -- u3 flag )

public
0 2 microseconds-request service utime ( -- ud )  \ a count of microseconds, which wraps every 71 minutes

257 constant stdin  ( -- fileid )  \ standard input
258 constant stdout ( -- fileid )  \ standard output
259 constant stderr ( -- fileid )  \ standard error

private
: heap-text ( u -- c-addr u )  dup allocate throw swap ;

public
: slurp-file ( c-addr1 u1 -- c-addr2 u2 )  \ the whole of the named file, in the heap
   r/o open-file throw >r  r@ file-size throw 0<> or dup allocate ?dup if  r> close-file drop throw  then
   tuck swap r@ read-file  r> close-file drop throw ;
: getenv ( c-addr1 u1 -- c-addr2 u2 )  \ the value of an environment variable, in the heap, or 0 0
   2dup 0 0 variable-text if  heap-text 2tuck variable-text 2drop  else  drop 2drop 0 0  then ;

: argc ( -- a-addr )  \ holds the number of arguments left, with the program's name
   arguments @ 0= if
      #arguments dup 2* 1+ cells allocate throw  2dup !  dup arguments !  cell+
      swap 0 ?do  i 0 0 argument drop heap-text  i 2 pick 2 pick argument 2drop  2 pick 2!  2 cells +  loop drop
   then  arguments @ ;

private
: argument-cells ( n -- a-addr )  2* 1+ cells argc + ;

public
: arg ( n -- c-addr u )  dup argc @ u< if argument-cells 2@ else drop 0 0 then ;  \ argument n, or 0 0
: shift-args ( -- )  \ take away argument 1
   argc @ 1 > if  -1 argc +!  2 argument-cells 1 argument-cells argc @ 1- 2* cells cmove  then ;
: next-arg ( -- c-addr u )  1 arg shift-args ;  \ take argument 1, or 0 0
