\ The Programming-Tools word set, but for see, the assembler and the dictionary's words.

public
: ?  ( a-addr -- )  @ . ;  \ print the number in a cell
: .s ( -- )  \ print the stack, and leave it as it is
   '<' emit depth 0 .r ." > "  depth begin  dup while  dup pick .  1-  repeat drop ;

16 equate /dump-row
127 equate delete-key
79 equate max-width

private
: .hex ( u digits -- )  base @ >r hex  0 swap <# 0 do # loop #> type  r> base ! ;
inline dump-row ( addr u -- )
   over 4 .hex space
   /dump-row 0 do  space  i over < if over i + c@ 2 .hex else 2 spaces then  loop  2 spaces
   bounds ?do  i c@ dup bl delete-key within 0= if drop '.' then emit  loop  cr ;

: .word ( n1 nt -- n2 true )  \ n1 and n2 are the width of the line so far
   name>string rot over + 1+ dup max-width > if  cr drop dup 1+  then  -rot type space  true ;

public
: dump ( addr u -- )  \ print bytes in hex and as text
   2 needs  begin  dup while  2dup /dump-row umin tuck dump-row /string  repeat 2drop ;
: words ( -- )  0 ['] .word top-list @ traverse-wordlist drop cr ;  \ print the names of the first list searched

: synonym ( "new" "old" -- )  \ give a word another name
   read-name ' dup >r [ immediate-bit compile-only-bit or ] literal flag? [ defer-kind synonym-mark or ] literal or
   -rot (header)  r> jump,  reveal ;

: cs-pick ( i*x u -- i*x dest )  2* 1+ dup >r pick r> pick ;  \ pick, for open control structures
: cs-roll ( i*x u -- j*x )       2* 1+ dup >r roll r> roll ;  \ roll, for open control structures

: n>r ( i*x n -- ) ( R: -- i*x n )  \ move n items and their number to the return stack
   dup 1+ needs  r> over begin  dup while  3 roll >r 1-  repeat  drop swap >r >r ; compile-only
: nr> ( -- i*x n ) ( R: i*x n -- )  \ move back what n>r has moved
   r> r> tuck begin  dup while  r> swap 2swap rot 1-  repeat  drop >r ; compile-only

: [defined]   ( "name" -- flag )  read-name find-name 0<> ; immediate   \ is the next name a word?
: [undefined] ( "name" -- flag )  postpone [defined] 0= ; immediate     \ is the next name undefined?

: [then] ( -- )  ; immediate  \ end an [if]
: [else] ( "text" -- )  \ skip the source up to [then]
   1 begin  unclosed-conditional name-or-throw max-name umin folded
      s" [if]" name= if  2drop 1+  else
      s" [then]" name= if  2drop 1-  else
      s" [else]" compare 0= over 1 = and +  then then
   ?dup 0= until ; immediate
: [if] ( flag "text" -- )  \ skip the source up to [else] or [then] if flag is 0
   1 needs  0= if postpone [else] then ; immediate
