\ Control structures and the return stack.

: again ( dest -- )  0 literal,  postpone until ; immediate
: ahead ( -- orig )  0 literal,  postpone if ; immediate
: endif ( orig -- )  postpone then ; immediate

\ The host may keep its own open structures on the data stack, so a case counts its branches elsewhere.
align here  16 cells allot  constant branch-counts ( -- a-addr )
variable open-cases ( -- a-addr )  open-cases off
: branches ( -- a-addr )  open-cases @ 15 and cells branch-counts + ;
: case  ( -- )  1 open-cases +!  branches off ; immediate
: of    ( -- orig )  postpone over postpone = postpone if postpone drop ; immediate
: endof ( orig1 -- orig2 )  postpone else  1 branches +! ; immediate
: endcase ( orig ... -- )  postpone drop  branches @ 0 ?do postpone then loop  -1 open-cases +! ; immediate

: 2>r   ( x1 x2 -- ) ( R: -- x1 x2 )  postpone swap postpone >r postpone >r ; immediate
: 2r>   ( -- x1 x2 ) ( R: x1 x2 -- )  postpone r> postpone r> postpone swap ; immediate
: 2r@   ( -- x1 x2 )                  postpone 2r> postpone 2dup postpone 2>r ; immediate
: rdrop ( -- ) ( R: x -- )            postpone r> postpone drop ; immediate
\ On every host a loop takes two cells of the return stack.
: j ( -- n )  postpone 2r> postpone i postpone -rot postpone 2>r ; immediate

\ Compiles one name as the host would. A word that parses must see the real input, so that one is run directly.
: compile-name ( i*x c-addr u -- j*x )
   2dup entry ?dup if  dup >kind c@ run-at-once = if  nip nip run-entry exit  then  drop  then  evaluate ;

\ The contract has no jump out of a loop, so leave returns to the code after it. It compiles the rest of the loop
\ itself, to learn that address. A second leave in the same loop sees the first one's loop word.
: pool-cell ( -- a-addr )  pooled @ aligned pooled !  cell from-pool ;
variable loop-depth ( -- a-addr )  loop-depth off
: loop-change ( c-addr u -- n )
   2dup s" do" same-name? >r  2dup s" ?do" same-name? r> or negate >r
   2dup s" loop" same-name? >r  s" +loop" same-name? r> or  r> + ;
: leave ( "the rest of the loop" -- )
   pool-cell dup >r literal,  postpone @ postpone unloop postpone >r postpone exit
   loop-depth @ >r  begin
      next-name 2dup s" ;" same-name? abort" leave is outside a loop"
      2dup loop-change loop-depth +!  compile-name  loop-depth @ r@ <
   until  r> drop
   postpone ahead postpone then  here r> ! ; immediate
