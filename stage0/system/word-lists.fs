\ The search order, which comes first so that the other chapters can keep their helpers private.

: defer! ( xt2 xt1 -- )  2 + ! ;
: defer@ ( xt1 -- xt2 )  2 + @ ;

create context ( -- a-addr )  \ holds the number of word lists searched, then those, the first last
   2 , 1 , 0 , 14 cells allot
: (find-name) ( c-addr u -- xt | 0 )
   dup 1- 62 u> if  2drop 0 exit  then  tuck fold  context dup @ cells + >r
   begin  r@ context - while
      2dup r@ @ + >bucket (seek) ?dup if  nip nip r> drop exit  then  r> 2 - >r
   repeat  r> drop 2drop 0 ;
' (find-name) ' find-name defer!
