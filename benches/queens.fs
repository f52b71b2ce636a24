\ Search: the ways to place nine queens, by backtracking, 40 times. Prints 352.
9 constant size
create columns  size allot
create rising   size 2* allot
create falling  size 2* allot
variable solutions
: free? ( row column -- flag )
   dup columns + c@  >r 2dup + rising + c@  >r - size + falling + c@  r> or r> or 0= ;
: mark ( flag row column -- )
   >r over r@ columns + c!  2dup r@ + rising + c!  r> - size + falling + c! ;
: place-from ( row -- )
   dup size = if  1 solutions +!  drop exit  then
   size 0 do  dup i free? if  1 over i mark  dup 1+ recurse  0 over i mark  then  loop drop ;
: clear ( -- )  columns size 0 fill  rising size 2* 0 fill  falling size 2* 0 fill  0 solutions ! ;
: main ( -- )  40 0 do  clear 0 place-from  loop  solutions @ . cr ;
main bye
