\ t{ code -> results }t aborts at the first difference, which makes the system name the line.
\ It needs only the kernel.

create seen ( -- a-addr )  32 cells allot
variable #seen ( -- a-addr )

: t{ ( -- )       ;
: -> ( i*x -- )   depth dup #seen !  0 ?do  seen i cells + !  loop ;
: }t ( i*x -- )
   depth #seen @ <> abort" wrong number of results"
   depth 0 ?do  seen i cells + @ <> abort" wrong result"  loop ;

: same? ( c-addr1 u1 c-addr2 u2 -- flag )
   rot over <> if  drop 2drop false exit  then
   0 ?do  over i + c@ over i + c@ <> if  2drop false unloop exit  then  loop  2drop true ;

\ Interprets the rest of the line up to a |, and gives what that throws.
: thrown ( "text|" -- n )  [char] | parse ['] evaluate catch dup if nip nip then ;
