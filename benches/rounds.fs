\ A program that computes, defines more words and computes again, 20 times over. Prints 16224.
: fib ( n -- f )  dup 1 > if  dup 1- recurse  swap 2 - recurse  +  then ;
: step ( u1 -- u2 )  1+ ;
: define ( -- )
   s" : mix ( u1 -- u2 ) step 5 * 32767 and ;  : step ( u1 -- u2 ) dup 3 rshift xor 7 + ;" evaluate
   s" : work ( u1 -- u2 ) 20 0 do  10000 0 do i + mix loop  loop  23 fib + 32767 and ;" evaluate ;
: main ( -- )  0  20 0 do  define  s" work" evaluate  loop  . cr ;
main bye
