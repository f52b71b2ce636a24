\ Starting, stopping on an error, and writing an image.

: token ( -- c-addr u )  >token @ dup source + false (skip) over - ;  \ the last name parsed

\ The kernel stops at the first error. The tool turns the code into words.
: give-up ( n rp -- )  \ the kernel's uncaught
   drop decimal  dup aborted-with-text = if complaint 2@ type then
   dup aborted-with-text u< if  ." error " dup . ." at " token type  then  cr 1 (bye) ;
' give-up is uncaught

: write-image ( c-addr u -- )  0 rot rot write-block ;  \ replace block 0

defer main ( -- )  \ what runs at boot
' quit is main
: cold ( -- )  decimal  dictionary-end ceiling !  main bye ;  \ the first thread

code (boot) ( -- )  \ set the registers
   1 one ldc,  2 two ldc,  -1 #t ldc,  ' (enter) nest ldv,
   sp0 d ldv,  rp0 r ldv,  canary tos ldv,  ' cold jump,
end-code compile-only
' (boot) boots
