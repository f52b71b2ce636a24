\ The Core extension word set, but for the words about input and forgetting.

public
: 0<> ( x -- flag )  0= 0= ;
: 0>  ( n -- flag )  0 > ;
: .r  ( n1 n2 -- )   >r s>d r> d.r ;
: u.r ( u n -- )     0 swap d.r ;

code 2>r ( x1 x2 -- ) ( R: -- x1 x2 )  x d pop,  x pushr,  ' >r jump, end-code compile-only
code 2r> ( -- x1 x2 ) ( R: x1 x2 -- )  x popr,  y popr,  y pushd,  x pushd,  next, end-code compile-only
code 2r@ ( -- x1 x2 ) ( R: x1 x2 -- x1 x2 )
   z r cp,  x z pop,  y z ld,  y pushd,  x pushd,  next,
end-code compile-only

: unused    ( -- u )         ceiling @ here - ;
: buffer:   ( u "name" -- )  dup unused u> -8 ?throw  create allot ;
: [compile] ( "name" -- )    ' compile, ; compiler

private
$C06 constant case-tag ( -- tag )

public
: case    ( -- case-sys )           0 case-tag ; compiler
: of      ( -- of-sys )             postpone over postpone = postpone if postpone drop ; compiler
: endof   ( case-sys1 of-sys -- case-sys2 )
   postpone else  4 needs  2swap case-tag expect  1+ case-tag ; compiler
: endcase ( case-sys -- )           case-tag expect  postpone drop  0 ?do postpone then loop ; compiler

: value  ( x "name" -- )      constant  latest @ >flags value-kind swap c! ;
: 2value ( x1 x2 "name" -- )  2 needs  create , ,  does> 2@ ;

private
code (to) ( x -- )  x ip pop,  tos x st,  tos popd,  next, end-code  data-operand takes
: 2value? ( xt -- flag )  >value @  ['] 2value ['] (to) within ;
: store-value ( i*x xt -- )
   dup kind 16 = over 2value? and if
      >body state @ if  postpone (var) ,  postpone 2!  else  2!  then  exit
   then
   value-kind ?kind >value  state @ if  postpone (to) ,  else  2 needs !  then ;

