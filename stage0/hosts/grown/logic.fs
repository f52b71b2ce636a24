\ Stack words, logic, comparisons and counted loops.

: nip   ( x1 x2 -- x2 )                 swap drop ;
: tuck  ( x1 x2 -- x2 x1 x2 )           swap over ;
: rot   ( x1 x2 x3 -- x2 x3 x1 )        >r swap r> swap ;
: ?dup  ( x -- 0 | x x )                dup if dup then ;
: 2dup  ( x1 x2 -- x1 x2 x1 x2 )        over over ;
: 2drop ( x1 x2 -- )                    drop drop ;
: 2swap ( x1 x2 x3 x4 -- x3 x4 x1 x2 )  rot >r rot r> ;
: r@    ( -- x )                        rp@ cell + @ ;

: 1+     ( n1 -- n2 )            1 + ;
: 1-     ( n1 -- n2 )            1 - ;
: cell+  ( a-addr1 -- a-addr2 )  cell + ;
: negate ( n1 -- n2 )            0 swap - ;
: or     ( x1 x2 -- x3 )         invert swap invert nand ;
: xor    ( x1 x2 -- x3 )         2dup and dup + - + ;
: +!     ( n a-addr -- )         tuck @ + swap ! ;
: lshift ( x1 u -- x2 )          begin  dup while  1- swap dup + swap  repeat drop ;

: top-bit ( -- x )  1 begin  dup dup + while  dup +  repeat ;
: sign-of ( x1 -- x2 )      [ top-bit ] literal and ;
: 0<      ( n -- flag )     sign-of 0= 0= ;
: =       ( x1 x2 -- flag ) - 0= ;
: <>      ( x1 x2 -- flag ) - 0= 0= ;
: u<      ( u1 u2 -- flag ) over sign-of over sign-of - if nip else - then 0< ;
: <       ( n1 n2 -- flag ) over sign-of over sign-of - if drop else - then 0< ;
: >       ( n1 n2 -- flag ) swap < ;

\ A loop keeps its limit on the return stack, under its index less that limit.
: (do)    ( limit index -- lap )  over - r> rot >r over >r >r ;
: (loop)  ( -- flag )    rp@ cell + @ 1 + dup rp@ cell + ! 0= ;
: (+loop) ( n -- flag )  rp@ cell + @  2dup + dup rp@ cell + !  over xor >r xor r> and 0< ;
: i       ( -- n )       rp@ cell + dup @ swap cell + @ + ;
: unloop  ( -- )         r> r> r> 2drop >r ;

: close-loop ( orig dest -- )  compile 0branch dest,  ?dup if resolve then  compile unloop ;
: do    ( -- 0 dest )     compile (do) compile drop  0 here ; immediate
: ?do   ( -- orig dest )  compile (do) compile 0branch orig,  here ; immediate
: loop  ( orig dest -- )  compile (loop) close-loop ; immediate
: +loop ( orig dest -- )  compile (+loop) close-loop ; immediate
