\ Programming-Tools, and the assembler. What they print is tested from outside.

t{ 0 [IF] 1 1 [if] 2 [then] [Else]
   3 [then] [defined] dup [undefined] dup -> 3 true false }t
: stash ( i*x n -- 0 i*x n )  n>r 0 nr> ;
t{ 1 2 2 stash -> 0 1 2 2 }t
synonym twin dup   synonym when if
: test ( flag -- n )  when 1 else 2 then ;
t{ 5 twin 0 test -> 5 5 2 }t
: my-while ( dest -- orig dest )  postpone if 1 cs-roll ; immediate
: to-zero ( n -- 0 )  begin dup my-while 1- repeat  ahead 9 then ;
t{ 3 to-zero -> 0 }t
t{ ' dup name>string s" dup" same?  ' if name>interpret  ' dup name>compile -> true 0 ' dup ' compile, }t
wordlist constant list   list set-current  : one ;  : two ;  definitions
t{ 0 [: drop 1+ true ;] list traverse-wordlist  0 [: drop 1+ false ;] list traverse-wordlist -> 2 1 }t
: doomed ;  : forgotten-too ;  forget doomed
t{ [defined] forgotten-too  thrown forget dup| -> false -15 }t

code square ( n -- n )  x popd,  x x x mul,  x pushd,  ret, end-code
code hundred ( -- n )   10 literal,  ' square jump, end-code
code magnitude ( n -- u )  ' dup call,  ' 0< call,  if,  ' negate call,  else,  ' noop call,  then,  ret, end-code
code halve ( n -- n )
   begin,  ' dup call,  1 literal,  ' and call,  ' 0= call,  while,  ' 2/ call,  repeat,  ret,
end-code
code sum ( n -- n )
   x popd,  0 y ldv,  label again  y y x add,  x x one sub,  x nz-if,  again jump,  patch,
   y pushr,  z popr,  z pushd,  ret,
end-code
: fixed ( n "name" -- )  create ,  ;code  6 x ldc,  x x w add,  x x ld,  x pushd,  ret, end-code
9 fixed nine
t{ 7 square hundred -5 magnitude 6 magnitude 24 halve 4 sum nine -> 49 100 5 6 3 10 9 }t
t{ also assembler  pc zero one two tos ip lap lim #t x y z w d r nest  previous
   + + + + + + + + + + + + + + + -> 120 }t

defer d   synonym e d   5 value v   synonym w v   create c   synonym c2 c
t{ ' dup is e  1 d  6 to w  v  ' c2 >body  action-of e -> 1 1 6 c ' dup }t
: ?again ( dest -- dest )  0 cs-pick postpone until ; immediate
: to-odd ( n -- n )  begin 2/ dup 1 and ?again true until ;
t{ 24 to-odd -> 3 }t
