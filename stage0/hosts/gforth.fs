\ What gforth lacks of the host contract.

warnings off
: write-image ( c-addr u -- )
   s" block0.bin" w/o bin create-file throw  dup >r write-file throw  r> close-file throw ;
