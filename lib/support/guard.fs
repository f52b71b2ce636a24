\ While a library loads, a name that the system has means the system's word, unless the library itself redefines it.
\ The first part is compiled with the program's own words, so it uses few.

definitions
#512 allot  #-512 allot  \ room for the rest, since an error there would leave the guard up

variable library ( -- a-addr )  \ holds the start of the library that is loading

\ A link lies just before its xt, and (seek) goes on from there.
: find-below ( c-addr u addr -- xt | 0 )  \ the newest public word of a name that is not above addr
   >r  tuck 0 find-in  begin  dup r@ u> while  over swap 2 - (seek)  repeat  r> drop nip ;
: library-word ( c-addr u -- xt | 0 )
   2dup (find-name)  dup fence @ library @ within if
      drop  2dup fence @ find-below ?dup if  nip nip meant exit  then
      2dup + 1- c@ '0' - #10 u< if  2drop 0 exit  then  \ a number, of which the program has made a word
   else
      last-row @ outer-row @ = if  nip nip meant exit  then  drop  \ with no locals, one search is enough
   then  find-local ;

here library !  action-of find-name  ' library-word is find-name

\ A library starts with a record of the number of its input source, and of what the program had set.
: @+ ( a-addr -- a-addr2 x )  dup cell+ swap @ ;
: unguard ( -- )
   library @ cell+
   @+ library !  @+ base !  @+ current !
   @+ is find-name  @+ is pop-input  @+ is run-word
   context over @ 1+ cells cmove ;

\ The guard ends with the library's file, and so after an error too.
: pop-library ( -- )  pop-any  #inputs @ library @ @ < if unguard then ;
: guard ( wid order -- )  \ guard the file that has included this one, for a program with these lists
   set-order set-current
   here  #inputs @ 1- ,
   library @ ,  base @ ,  current @ ,
   action-of find-name ,  action-of pop-input ,  action-of run-word ,
   context dup @ 1+ cells bytes,  library !
   ['] library-word is find-name  ['] pop-library is pop-input
   ['] execute is run-word  \ to watch each word for underflow would take a sixth of the time
   decimal  also current @ top-list ! ;

is find-name
