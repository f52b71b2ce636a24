\ The Core extension word set, but for the words about input and forgetting.

public
: 0<> ( x -- flag )  0= 0= ;           \ is x other than zero?
: 0>  ( n -- flag )  0 > ;             \ is n positive?
: .r  ( n1 n2 -- )   >r s>d r> d.r ;   \ print n1 at the right of n2 columns
: u.r ( u n -- )     0 swap d.r ;      \ print u at the right of n columns

code 2>r ( x1 x2 -- ) ( R: -- x1 x2 )  \ move a pair to the return stack
   x d pop,  x pushr,  ' >r jump,
end-code compile-only
code 2r> ( -- x1 x2 ) ( R: x1 x2 -- )  \ move a pair from the return stack
   x popr,  y popr,  y pushd,  x pushd,  next,
end-code compile-only
code 2r@ ( -- x1 x2 ) ( R: x1 x2 -- x1 x2 )  \ copy a pair from the return stack
   z r cp,  x z pop,  y z ld,  y pushd,  x pushd,  next,
end-code compile-only

: unused    ( -- u )       ceiling @ here - ;      \ the bytes that are free
: [compile] ( "name" -- )  ' compile, ; compiler   \ compile a call of the next word, even an immediate one
: buffer:   ( u "name" -- )  \ define a word that gives the address of u new bytes
   dup unused u> dictionary-overflow ?throw  create allot ;

: case ( -- case-sys )  0 case-tag ; compiler  \ start a choice by the number on the stack
: of   ( -- of-sys )  \ take a number, and run up to endof if it is that one
   postpone over postpone = postpone if postpone drop ; compiler
: endof ( case-sys1 of-sys -- case-sys2 )  \ jump past endcase
   postpone else  4 needs  2swap case-tag expect  1+ case-tag ; compiler
: endcase ( case-sys -- )  \ drop the number that no of took
   case-tag expect  postpone drop  0 ?do postpone then loop ; compiler

: value  ( x "name" -- )      constant  value-kind latest @ >flags c! ;  \ define a word that gives x until to changes it
: 2value ( x1 x2 "name" -- )  2 needs  create , ,  does> 2@ ;            \ define a word that gives a pair until to changes it

private
code (to) ( x -- )  x ip pop,  tos x st,  tos popd,  next, end-code  data-operand takes

\ Its thread is in 2value, which (to) follows.
inline 2value? ( xt -- flag )  dup kind does-kind =  swap >value @ ['] 2value ['] (to) within and ;
: store-value ( i*x xt -- )  \ what to does with a value or a 2value
   dup 2value? if
      >body state @ if  postpone (var) ,  postpone 2!  else  2!  then  exit
   then
   value-kind ?kind >value  state @ if  postpone (to) ,  else  2 needs !  then ;
defer store-to ( i*x xt -- )  \ a library with values of its own puts itself before store-value
' store-value is store-to
