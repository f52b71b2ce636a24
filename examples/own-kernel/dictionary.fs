\ The dictionary is a linked list in the image, which the host searches too.
\ A header is the address of the one before, a byte of flags and a counted name. The code follows.

2 constant flags-field ( -- u )
3 constant name-field  ( -- u )

label latest-cell  0 ,

: name, ( c-addr u -- )  dup c,  0 ?do  dup i chars + c@ c,  loop  drop ;
: code  ( "name" -- )    here  latest-cell t@ ,  latest-cell t!  0 c,  parse-name name, ;

: t-name ( header -- taddr u )  name-field +  dup 1+ swap tc@ ;
: t-code ( header -- taddr )    t-name + ;
: t-named? ( c-addr u header -- flag )
   t-name rot over <> if  drop 2drop 0 exit  then
   0 ?do  over i chars + c@  over i + tc@ <> if  2drop 0 unloop exit  then  loop  2drop -1 ;
: t-find ( c-addr u -- header | 0 )
   latest-cell t@  begin  dup while
      >r 2dup r@ t-named? if  2drop r> exit  then  r> t@
   repeat  nip nip ;
: t' ( "name" -- taddr )  parse-name t-find  dup 0= abort" the kernel has no such word"  t-code ;
