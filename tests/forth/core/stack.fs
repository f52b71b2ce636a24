\ The two stacks, and the registers behind them.

t{ 1 2 dup -> 1 2 2 }t            t{ 1 2 3 drop -> 1 2 }t            t{ 1 2 3 swap -> 1 3 2 }t
t{ 1 2 3 over -> 1 2 3 2 }t       t{ 1 2 3 nip -> 1 3 }t             t{ 1 2 3 tuck -> 1 3 2 3 }t
t{ 1 2 3 2dup -> 1 2 3 2 3 }t     t{ 1 2 3 2drop -> 1 }t             t{ 0 1 2 3 rot -> 0 2 3 1 }t
t{ 9 0 ?dup 5 ?dup -> 9 0 5 5 }t  t{ 1 2 3 4 2swap -> 3 4 1 2 }t     t{ 1 2 3 4 2over -> 1 2 3 4 1 2 }t
t{ depth 7 depth -> 0 7 2 }t      t{ 7 8 sp@ @ -> 7 8 8 }t           t{ 7 sp@ 8 swap sp! -> 7 }t
t{ 1 2 2 needs -> 1 2 }t          t{ 0 needs -> }t                   t{ thrown 1 2 3 needs| -> -4 }t

: across ( x1 x2 -- x1 x2 x3 x2 )  >r r@ 3 r> ;
t{ 1 2 across -> 1 2 3 2 }t
: peek ( -- x )  5 >r rp@ @ r> drop ;
: cut  ( -- x )  6 >r rp@ 7 >r rp! r> ;
t{ peek cut -> 5 6 }t

: sink  ( -- )  recurse ;
: dig   ( -- )  begin r> drop again ;
: flood ( -- )  begin 1 again ;
: drain ( -- )  begin drop again ;
: flood-until ( -- )  begin 1 0 until ;
: flood-loop  ( -- )  9999 0 do i loop ;
: flood-step  ( -- )  9999 0 do i 1 +loop ;
t{ ' sink catch ' dig catch ' flood catch -> -5 -6 -3 }t   t{ ' drain catch -> -4 }t
t{ ' flood-until catch ' flood-loop catch ' flood-step catch -> -3 -3 -3 }t
t{ ' drop catch -> -4 }t   t{ thrown 1 +| -> -4 }t   t{ ?stack 1 -> 1 }t
