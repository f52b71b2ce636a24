\ Makes a system pleasant with no host: it words its own errors, and goes on after them.
\ `export` loads it among the private words, defines prompts? and old-main first, and follows it with a row for
\ each error.

\ A row is a link to the row before, a throw code and a counted text.
variable error-rows ( -- a-addr )
: error-text ( n "text" -- )  here error-rows @ , error-rows !  ,  0 parse dup c, bytes, ;

:noname ( n -- )
   error-rows begin  @ dup while  2dup cell+ @ = if  nip 2 cells + count type exit  then  repeat
   drop .code ; is .hostless

\ It ends in a jump into the thread of run-scripts, so that no report names it as a caller.
4 constant thread-field ( -- n )
: stand-alone ( -- )
   interactive on  prompts? if  terminal on  ." forthstrap: words lists the words, and bye leaves" cr  then
   [ ' (again) ,  ' run-scripts thread-field + , ] ;
old-main ' run-scripts = [if] ' stand-alone [else] old-main [then] is main
