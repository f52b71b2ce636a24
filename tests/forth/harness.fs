\ What `bootstrap test` loads before each test file. It needs only the kernel.
\
\     t{ 1 2 + -> 3 }t                  the code before -> must leave what follows it
\     t{ 3 . cr -> }t  prints" 3 \n"    and must have printed this; \q is a quote
\     1 ends" text"                     the run must now end with status 1 and this text last
\
\ The harness tells the tool in notes: byte 30, a character, a text and a line feed.

: note ( char -- )  30 emit emit ;

64 constant max-results ( -- u )
create actual   ( -- a-addr )  max-results cells allot  \ holds the results, the top first
create expected ( -- a-addr )  max-results cells allot
variable #actual     ( -- a-addr )
variable #expected   ( -- a-addr )
variable start-depth ( -- a-addr )

: take-results ( i*x a-addr -- n )  \ n is negative if the test took what was there before it
   >r  depth start-depth @ -  dup max-results > abort" a test may leave 64 results"
   r> swap dup >r 0 max 0 ?do  tuck ! cell+  loop drop  r> ;
: .results ( a-addr n -- )
   base @ >r decimal  dup 0< if  negate . ." taken from below" 0  then
   begin  dup while  1- 2dup cells + @ .  repeat 2drop  r> base ! ;
: results-agree? ( -- flag )
   #actual @ #expected @ =  #actual @ 0 max 0 ?do  actual i cells + @ expected i cells + @ = and  loop ;

: t{ ( -- )      depth start-depth !  '{' note cr ;
: -> ( i*x -- )  actual take-results #actual ! ;
: }t ( i*x -- )
   expected take-results #expected !
   results-agree? 0= if  '!' note  expected #expected @ .results '|' emit  actual #actual @ .results cr  then ;

: prints" ( "text" -- )         '=' note  '"' parse type cr ;
: ends"   ( status "text" -- )  '$' note  . '|' emit  '"' parse type cr ;

\ An exception fails its line, and the tests go on with the next.
: tell-thrown ( i*x n -- )
   '?' note  decimal dup . '|' emit  -2 = if complaint 2@ else token then type cr
   begin  depth 0 > while  drop  repeat  0 building !  postpone [ ;
: run-tests ( "file" -- )
   begin  ['] interpret catch ?dup if tell-thrown then  refill 0= until  '.' note cr ;

\ Helpers for tests.

: same? ( c-addr1 u1 c-addr2 u2 -- flag )  \ are the two strings equal?
   rot over <> if  drop 2drop false exit  then
   0 ?do  over i + c@ over i + c@ <> if  2drop false unloop exit  then  loop  2drop true ;

: thrown ( "text|" -- n )  \ interpret the line up to a |, and give what that throws
   '|' parse ['] evaluate catch dup if nip nip then ;
