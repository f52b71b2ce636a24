\ The steps of a test, and the comparison of its results. harness.fs and lib/tester.fs share them.
\ It needs only the kernel. Its names start with t: so that they hide no word under test.

\ floats.fs keeps a table of the words that a test needs. It may be loaded or forgotten at any time.
1 constant t:private-list ( -- wid )
: t:float-table ( -- a-addr | 0 )  s" test-floats" t:private-list find-in  dup if execute then ;
: t:float-word  ( i*x n -- j*x )   cells t:float-table + @ execute ;
: t:fdepth ( -- n )                         t:float-table if 0 t:float-word else 0 then ;
: t:f!     ( addr -- ) ( F: r -- )          1 t:float-word ;
: t:f@     ( addr -- ) ( F: -- r )          2 t:float-word ;
: t:f~     ( -- flag ) ( F: r1 r2 r3 -- )   3 t:float-word ;
: t:f.     ( F: r -- )                      4 t:float-word ;

64 constant t:max-cells  ( -- u )
32 constant t:max-floats ( -- u )
 8 constant t:/float     ( -- u )

\ Results are two counts and two arrays, each with the top of its stack first.
: t:#cells  ( results -- a-addr )   ;
: t:#floats ( results -- a-addr )   cell+ ;
: t:cell    ( results n -- a-addr )  2 + cells + ;
: t:float   ( results n -- addr )    t:/float * swap t:max-cells t:cell + ;
: t:results ( "name" -- )            create  0 t:max-floats t:float allot ;
t:results t:actual   ( -- results )
t:results t:expected ( -- results )

variable t:start-depth  ( -- a-addr )
variable t:start-fdepth ( -- a-addr )
variable t:start-hash   ( -- a-addr )
31 constant t:hash-factor ( -- n )
: t:stack-hash ( i*x -- i*x x )  0  depth 1- 0 ?do  t:hash-factor *  sp@ i 1+ cells + @ +  loop ;

\ A count is negative if the test took what was there before it.
: t:take-cells ( i*x results -- )
   >r  depth t:start-depth @ -  dup t:max-cells > abort" a test may leave 64 results"
   dup r@ t:#cells !
   r> swap 0 max 0 ?do  tuck i t:cell !  loop drop ;
: t:take-floats ( results -- ) ( F: i*r -- )
   t:fdepth t:start-fdepth @ -  2dup swap t:#floats !
   0 max 0 ?do  dup i t:float t:f!  loop drop ;
: t:take ( i*x results -- ) ( F: i*r -- )  dup t:take-floats t:take-cells ;

create t:tolerance ( -- addr )  0 , 0 , 0 , 0 ,
: t:tolerate ( F: r -- )
   t:float-table 0= abort" float-tolerance needs floats: require floats.fs"  t:tolerance t:f! ;

: t:same-bytes? ( addr1 addr2 u -- flag )
   0 ?do  over i + c@ over i + c@ <> if  2drop false unloop exit  then  loop  2drop true ;
\ The bits are compared first, since no tolerance holds between two infinities.
: t:floats-agree? ( addr1 addr2 -- flag )
   2dup t:/float t:same-bytes? if  2drop true exit  then
   t:f@ t:f@ t:tolerance t:f@ t:f~ ;

: t:counts-agree? ( -- flag )
   t:actual t:#cells @ t:expected t:#cells @ =  t:actual t:#floats @ t:expected t:#floats @ =  and ;
: t:values-agree? ( -- flag )
   t:actual 0 t:cell t:expected 0 t:cell t:actual t:#cells @ cells t:same-bytes?
   t:actual t:#floats @ 0 ?do  t:actual i t:float t:expected i t:float t:floats-agree? and  loop ;
: t:underflowed? ( results -- flag )  dup t:#cells @ swap t:#floats @ or 0< ;

\ A fault is a text, which is empty if all is well.
: t:no-fault ( -- c-addr 0 )  0 0 ;
: t:comparison ( -- c-addr u )
   t:counts-agree? 0= if  s" wrong number of results" exit  then
   t:values-agree? if t:no-fault else s" wrong result" then ;

\ A test is spoilt by its first fault, so that one mistake fails once.
0 constant t:between   ( -- phase )
1 constant t:acting    ( -- phase )
2 constant t:expecting ( -- phase )
3 constant t:spoilt    ( -- phase )
variable t:phase ( -- a-addr )
: t:in?    ( phase -- flag )  t:phase @ = ;
: t:spoil  ( -- )             t:spoilt t:phase ! ;
: t:open?  ( -- flag )        t:acting t:in? t:expecting t:in? or ;

: t:unended ( -- c-addr u )  \ the fault of a test that is still open, which this ends
   t:open? if s" the test never ends: add the missing }t" else t:no-fault then  t:between t:phase ! ;
: t:start ( -- )
   depth t:start-depth !  t:fdepth t:start-fdepth !  t:stack-hash t:start-hash !  t:acting t:phase ! ;

: t:taken ( i*x results -- c-addr u )
   dup >r t:take
   r> t:underflowed? if  t:spoil s" the test takes more from a stack than it put there" exit  then
   t:stack-hash t:start-hash @ <> if  t:spoil s" the test changes what was on the stack before it" exit  then
   t:no-fault ;
: t:turn ( i*x -- c-addr u )  \ what -> does
   t:spoilt t:in? if  t:no-fault exit  then
   t:between t:in? if  t:spoil s" this -> is in no test: add the missing t{" exit  then
   t:expecting t:in? if  t:spoil s" the test has a second ->" exit  then
   t:expecting t:phase !  t:actual t:taken ;
: t:last-step ( i*x -- c-addr u )
   t:spoilt t:in? if  t:no-fault exit  then
   t:between t:in? if  s" this }t ends no test: add the missing t{ and ->" exit  then
   t:acting t:in? if  s" the test has no ->" exit  then
   t:expected t:taken ;
: t:close ( i*x -- c-addr u flag )  \ what }t does; the flag tells that there are results to compare
   t:last-step  t:expecting t:in?  t:between t:phase ! ;
