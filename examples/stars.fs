\ A ring of stars round a large one.

require turtle.fs

: centred-star ( len -- )
   dup 10 19 */ dup jump  18 turn  swap star  -18 turn  negate jump ;
: stars ( -- )
   start  70 centred-star  [: 60 jump 28 centred-star -60 jump ;] 9 spin ;

stars show
