\ The report of an uncaught exception: its place, its cause, the line, and the running words.

private
\ The word buffer is free by now.
: spare ( -- c-addr u )  [ word-buffer ] literal 256 ;

\ The host words the cause, since it may know more: which file, and why.
: .cause ( n -- )
   dup -2 = if  drop complaint 2@ type exit  then
   hosted @ if  spare drop over spare explanation type  else  ." exception " dup 0 .r  then
   dup -14 -12 within if  ." : " token type  then
   -39 = building @ and if  ." : " latest @ title type  then ;

\ Gives the 64 characters around the name if the source is a block.
: frame>line ( frame -- c-addr u )
   dup frame>block if  dup frame>token swap cell+ @ tuck - -64 and + 64  else  2@  then ;
: starts-char? ( c-addr -- flag )  c@ $C0 and $80 <> ;
: characters   ( end c-addr -- n )  0 -rot ?do  i starts-char? -  loop ;

: .place ( frame -- )
   dup frame>block if
      ." block " dup frame>block 0 u.r ':' emit  dup frame>token over cell+ @ - 6 rshift 1+ 0 .r
   else  hosted @ if  spare drop over frame>id spare line-place type  else  ." input"  then then
   ':' emit  dup frame>token swap frame>line drop characters 1+ 0 .r ." : " ;

: .marked ( frame -- )
   dup frame>line 2dup 2 spaces type cr 2 spaces  rot frame>token >r
   r@ 2 pick ?do  i starts-char? if  i c@ 9 = if 9 emit else space then  then  loop
   + r@ swap false (skip) r> characters 0 ?do '^' emit loop  cr ;

\ The program's own word that a cell of the return stack goes back into.
: caller ( x -- xt | 0 )
   dup fence @ here within 0= if  drop 0 exit  then
   dup word-at  tuck 4 + u>  over kind colon-kind = and and ;
: .repeats ( n -- )  dup 1 > if  space ." (" . ." times)"  else  drop  then ;
: .callers ( rp -- )
   rp0 over - 1100 u> if drop exit then
   0 0 rot rp0 swap ?do
      i @ caller ?dup if
         rot over = if  swap 1+  else  swap dup if .repeats cr else drop then  2 spaces ." in " dup title type 1  then
      then
   2 +loop  nip ?dup if .repeats cr then ;

: report ( n rp -- )
   base @ >r decimal  hosted @ if at-margin? 0= else true then  true to-stderr  if cr then
   [: frame>id 1+ ;] innermost  dup cell+ @ if dup .place then
   ." error: " rot .cause cr  dup @ if .marked else drop then
   .callers  false to-stderr  r> base ! ;
