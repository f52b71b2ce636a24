\ Quotations for gforth 0.7.3, which is older than they are. :noname changes what
\ gforth knows of the definition in hand, so that is kept on the stack meanwhile.

: [: ( -- quotation-sys )
   state @ if  postpone ahead  locals-list @ last @ lastcfa @ true  else  false  then  :noname ; immediate

: ;] ( quotation-sys -- xt | )
   postpone ;  swap if
      >r lastcfa ! last ! locals-list !
      ] postpone then  r> postpone literal
   then ; immediate
