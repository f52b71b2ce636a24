\ Quotations: a nameless definition inside another, or by itself outside one.

private
$C07 constant inner-tag ( -- tag )
$C08 constant outer-tag ( -- tag )

code ([:) ( -- xt )  ip ip two add,  ip pushd,  ip ip two sub,  ' branch jump, end-code  quotation-operand takes

public
: [: ( -- quotation-sys )
   state @ 0= if  :noname outer-tag exit  then
   postpone ([:) here 0 ,  this @ leaves @ first-row @ #locals @
   last-row @ first-row !  #locals off  thread inner-tag ; immediate

: ;] ( quotation-sys -- xt | )
   dup outer-tag = if  drop postpone ; exit  then
   inner-tag expect  drop postpone exit  no-locals
   #locals !  first-row !  leaves !  this !  target swap ! ; compiler
