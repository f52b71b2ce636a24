\ The search order, which comes first so that the other chapters can keep their helpers private.

: defer! ( xt2 xt1 -- )  action-field + ! ;  \ make the deferred word xt1 run xt2
: defer@ ( xt1 -- xt2 )  action-field + @ ;  \ what the deferred word xt1 runs

16 equate max-order
create context ( -- a-addr )  \ holds the number of word lists searched, then those, the first last
   2 , private-wordlist , 0 ,  max-order 2 - cells allot

private
: (find-name) ( c-addr u -- xt | 0 )  \ look through the search order
   dup 1- max-name u< 0= if  2drop 0 exit  then  tuck fold  context dup @ cells + >r
   begin  r@ context - while
      2dup r@ @ + >bucket (seek) ?dup if  nip nip r> drop exit  then  r> 2 - >r
   repeat  r> drop 2drop 0 ;
latest @ ' find-name defer!
