\ The Programming-Tools word set, but for see, the assembler and the dictionary's words.

public
: ?  ( a-addr -- )  @ . ;
: .s ( -- )  '<' emit depth 0 .r ." > "  depth begin  dup while  dup pick .  1-  repeat drop ;

private
: .hex ( u digits -- )  base @ >r hex  0 swap <# 0 do # loop #> type  r> base ! ;
: dump-row ( addr u -- )
   over 4 .hex space
   16 0 do  space  i over < if over i + c@ 2 .hex else 2 spaces then  loop  2 spaces
   bounds ?do  i c@ dup bl 127 within 0= if drop '.' then emit  loop  cr ;

\ Takes the width of the line so far, and gives it back.
: .word ( n1 nt -- n2 true )
   name>string rot over + 1+ dup 79 > if  cr drop dup 1+  then  -rot type space  true ;

public
: dump  ( addr u -- )  2 needs  begin  dup while  2dup 16 umin tuck dump-row /string  repeat 2drop ;
: words ( -- )         0 ['] .word top-list @ traverse-wordlist drop cr ;

: synonym ( "new" "old" -- )
   read-name ' dup >r 3 flag? defer-kind or -rot (header)  r> jump,  reveal ;

: cs-pick ( i*x u -- i*x dest )  2* 1+ dup >r pick r> pick ;
: cs-roll ( i*x u -- j*x )       2* 1+ dup >r roll r> roll ;

: n>r ( i*x n -- ) ( R: -- i*x n )
   dup 1+ needs  r> over begin  dup while  3 roll >r 1-  repeat  drop swap >r >r ; compile-only
: nr> ( -- i*x n ) ( R: i*x n -- )
   r> r> tuck begin  dup while  r> swap 2swap rot 1-  repeat  drop >r ; compile-only

: [defined]   ( "name" -- flag )  read-name find-name 0<> ; immediate
: [undefined] ( "name" -- flag )  postpone [defined] 0= ; immediate

: [then] ( -- )  ; immediate
: [else] ( "text" -- )
   1 begin  -58 name-or-throw 7 umin folded
      s" [if]" name= if  2drop 1+  else
      s" [then]" name= if  2drop 1-  else
      s" [else]" compare 0= over 1 = and +  then then
   ?dup 0= until ; immediate
: [if] ( flag "text" -- )  1 needs  0= if postpone [else] then ; immediate
