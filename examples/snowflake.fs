\ The Koch snowflake.

require turtle.fs

: koch ( len depth -- )
   ?dup 0= if  move exit  then  1- swap 3 / swap
   2dup recurse  60 turn  2dup recurse  -120 turn
   2dup recurse  60 turn  recurse ;
: snowflake ( -- )
   start  -67 39 0 pose  3 0 do  135 3 koch  -120 turn  loop ;

snowflake show
