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

\ A size beyond a cell counts as the largest.
: short-size ( fileid -- u )  file-size throw 0<> or ;

public
: slurp-file ( c-addr1 u1 -- c-addr2 u2 )  \ the whole of the named file, in the heap
   r/o open-file throw >r
   r@ short-size dup allocate
   ?dup if  r> close-file drop throw  then
   tuck swap r@ read-file
   r> close-file drop throw ;
: getenv ( c-addr1 u1 -- c-addr2 u2 )  \ the value of an environment variable, in the heap, or 0 0
   2dup 0 0 variable-text 0= if  drop 2drop 0 0 exit  then
   heap-text 2tuck variable-text 2drop ;

\ The table of the arguments is their number, and then two cells for each. Their text follows it in the same
\ chunk, so that the host can tell it from the program's own data when an image is saved.
private
: table-size     ( n -- u )         2* 1+ cells ;
: argument-cells ( n -- a-addr )    table-size arguments @ + ;
: argument-size  ( n -- u )         0 0 argument drop ;
: block-size     ( n -- u )         dup table-size  swap 0 ?do  i argument-size +  loop ;
: copy-argument ( c-addr1 n -- c-addr2 )
   >r  r@ argument-size  2dup r@ argument-cells 2!
   2dup r> -rot argument 2drop  + ;
: read-arguments ( -- )
   #arguments dup block-size allocate throw arguments !
   dup arguments @ !
   dup argument-cells  swap 0 ?do  i copy-argument  loop drop ;

public
: argc ( -- a-addr )  \ holds the number of arguments left, with the program's name
   arguments @ 0= if read-arguments then  arguments @ ;
: arg ( n -- c-addr u )  dup argc @ u< if argument-cells 2@ else drop 0 0 then ;  \ command-line argument n, or 0 0 if there is none; 0 is the name of the program
: shift-args ( -- )  \ drop the first command-line argument
   argc @ 2 < if exit then
   -1 argc +!
   2 argument-cells 1 argument-cells  argc @ 1- 2* cells cmove ;
: next-arg ( -- c-addr u )  1 arg shift-args ;  \ the next command-line argument, or 0 0 if none is left
