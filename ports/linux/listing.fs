\ Prints machine.hex: the lines of machine.fs that make the least machine, beside their bytes.
\ From the top of the repository:
\
\     bootstrap run ports/linux/listing.fs >ports/linux/machine.hex

\ Room for the largest kernel, so that one listing serves for any image up to that size.
16384 constant image-size ( -- u )
: the-line ( -- c-addr u )  source ;  \ the assembler has a source of its own
true constant least? ( -- flag )
require ../linux.fs

variable listed ( -- a-addr )
16 3 * constant bytes-width ( -- u )
: .hex ( u digits -- )
   base @ >r hex
   0 swap <# 0 do [ also forth ] # [ previous ] loop #> type
   r> base ! ;
: .address ( #bytes -- )  if  listed @ 4 .hex ':' emit  else  5 spaces  then ;
: .next-byte ( -- )       space program listed @ + c@ 2 .hex  1 listed +! ;
: .padding ( #bytes -- )  bytes-width swap 3 * - 1+ 1 max spaces ;
: .bytes ( -- )
   size @ listed @ -
   dup .address  dup 0 ?do .next-byte loop  .padding ;
: marked? ( c-addr u -- flag )  the-line 2 pick min compare 0= ;
: unmarked ( -- c-addr u )  the-line  s" least: " marked? if  7 /string  then ;
: .line ( -- )
   s" whole: " marked? if exit then
   the-line nip if  size @ if .bytes then  ." \ " unmarked type  then  cr ;

action-of refill constant read-next ( -- xt )
: listing-refill ( -- flag )  .line read-next execute ;
: list-machine ( -- )  0 size !  ['] listing-refill is refill  s" machine.fs" included  read-next is refill ;

.( \ The bytes of machine.fs, beside its lines, as listing.fs prints them.) cr
list-machine
