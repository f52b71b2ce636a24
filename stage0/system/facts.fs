\ What the system shares with the kernel comes from the kernel's own files, or from its image.

[scaffolding
require ../format.fs
require ../tags.fs
require ../throw-codes.fs
require service-numbers.fs

bucket-count-cell @ equate #buckets

\ The kernel has the constants of the memory map already, so only its equates are taken.
: hide     ( xt -- )        0 swap length-field + c! ;
: constant ( x "name" -- )  drop parse-name 2drop ;
require ../kernel/memory-map.fs
' constant hide

1 equate private-wordlist
: private ( -- )  private-wordlist current ! ;
: public  ( -- )  0 current ! ;

: +flags   ( bits -- )     latest @ >flags tuck c@ or swap c! ;
: compiler ( -- )          immediate-bit compile-only-bit or +flags ;  \ the newest word acts only inside definitions
: takes    ( operand -- )  compile-only-bit or +flags ;

\ Working storage lies above the dictionary: no image holds it, and it is zero at boot.
variable #scratch ( -- a-addr )
: scratch ( u "name" -- )
   system-cells #scratch @ + constant  #scratch +!
   #scratch @ /system-cells u> abort" the system's working storage is full: raise /system-cells" ;

: unlink-scaffolding ( -- )
   here scaffolding-start u> abort" the system has grown into its scaffolding"
   bucket-table #buckets cells bounds do
      i begin  dup @ while
         dup @ here u> if  dup @ link-field + @ over !  else  @ link-field +  then
      repeat drop
   2 +loop ;
scaffolding]
