\ Quotations: a nameless definition inside another, or by itself outside one.

private
code ([:) ( -- xt )  \ push the address of the quotation that follows, and jump over it
   ip ip two add,  ip pushd,  ip ip two sub,  ' branch jump,
end-code  quotation-operand takes

public
: [: ( -- quotation-sys )  \ start a nameless definition, inside another or not
   state @ 0= if  :noname outer-tag exit  then
   postpone ([:) here 0 ,  this @ leaves @ outer-row @ #locals @
   last-row @ outer-row !  #locals off  thread inner-tag ; immediate

: ;] ( quotation-sys -- xt | )  \ end a nameless definition
   dup outer-tag = if  drop postpone ; exit  then
   inner-tag expect  drop postpone exit  no-locals
   #locals !  outer-row !  leaves !  this !  target swap ! ; compiler
