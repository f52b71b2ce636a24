\ gforth has the standard words and the room itself. So it skips ours, and builds what it would without this tool.

warnings off
: write-image ( c-addr u -- )
   s" block0.bin" w/o bin create-file throw  dup >r write-file throw  r> close-file throw ;
: write-memory ( u -- )  s" memory" evaluate swap write-image ;

: skip-standard-words ( "lines" -- )  begin  refill while  source s" \ The standard words end here." str= until then ;
skip-standard-words
