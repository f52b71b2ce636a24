\ Host services, as docs/image-format.md lists them. A request is the top of the stack
\ written to block 65535, and the reply is read back from there onto the stack.

private
2 scratch hosted ( -- a-addr )

: announced? ( -- flag )  0 -1 sp@ cell+ 2 read-block  $5346 = ;
: request ( i*x n #in -- )  1+ cells >r  -1 sp@ cell+ r@ write-block  sp@ r> + sp! ;
: reply   ( #out -- j*x )   dup >r 0 ?do 0 loop  -1 sp@ cell+ r> cells read-block ;
: service ( #in #out n "name" -- )
   create c, c, c,  does>
   hosted @ 0= -21 ?throw  >r  r@ 2 + c@ needs  r@ c@ r@ 2 + c@ request  r> 1+ c@ reply ;

1 1  0 service hello       ( raise-xt -- terminal? )
1 0  1 service (to-stderr) ( flag -- )
3 1  7 service explanation ( n c-addr u1 -- u2 )
0 1  8 service at-margin?  ( -- flag )
1 0 18 service forget-files ( addr -- )

: to-stderr ( flag -- )  hosted @ if (to-stderr) else drop then ;
