\ Host services. A request is the top of the stack written to service-block, and the
\ reply is read back from there onto the stack.

private
2 scratch hosted ( -- a-addr )  \ holds true where there are services
2 scratch arguments ( -- a-addr )  \ holds a library's copy of the command line, which no saved image may keep

inline announced? ( -- flag )  0 service-block sp@ cell+ 2 read-block  announcement = ;
inline request ( i*x n #in -- )  1+ cells >r  service-block sp@ cell+ r@ write-block  sp@ r> + sp! ;
inline reply   ( #out -- j*x )   dup >r 0 ?do 0 loop  service-block sp@ cell+ r> cells read-block ;

: service ( #in #out n "name" -- )  \ define a word that asks for service n
   create c, c, c,  does>
   hosted @ 0= unsupported ?throw  count swap count >r c@  dup 1+ needs  request  r> reply ;

1 1 hello-request          service hello        ( raise-xt -- terminal? )
1 0 to-stderr-request      service (to-stderr)  ( flag -- )
3 1 explain-request        service explanation  ( n c-addr u1 -- u2 )
0 1 at-margin-request      service at-margin?   ( -- flag )
1 0 forget-sources-request service forget-files ( addr -- )

: mid-line? ( -- flag )  hosted @ if at-margin? 0= else true then ;
: to-stderr ( flag -- )  hosted @ if (to-stderr) else drop then ;
