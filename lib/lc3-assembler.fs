\ An assembler for the LC-3 of Patt and Patel, in standard Forth.
\
\ Operands come first, in the book's order: `r0 r1 5 addi,` is ADD R0, R1, #5.
\ `label NAME` names the next word, and `forward NAME` allows a use before that.
\ A program stands between `$3000 origin` and `end-program`.

1024 constant lc3-capacity ( -- u )
create lc3-words ( -- a-addr )  lc3-capacity cells allot
variable lc3-origin ( -- a-addr )
variable lc3-length ( -- a-addr )

\ A use of a label is recorded as three cells: the word's index, the label, the field's width.
create lc3-uses ( -- a-addr )  lc3-capacity 2/ 3 * cells allot
variable #lc3-uses ( -- a-addr )

: origin   ( addr -- )     lc3-origin !  0 lc3-length !  0 #lc3-uses ! ;
: lc3-word ( i -- a-addr ) cells lc3-words + ;
: word,    ( x -- )
   lc3-length @ lc3-capacity = abort" the program is longer than 1024 words"
   $FFFF and lc3-length @ lc3-word !  1 lc3-length +! ;

\ A label is a cell that holds its word's index, or a mark while it has no place.
-4321 constant unplaced ( -- x )
: forward  ( "name" -- )  create unplaced , ;
: pending? ( "name" -- label | 0 )
   bl word find if  >body dup @ unplaced = and  else  drop 0  then ;
: label    ( "name" -- )
   >in @ pending? ?dup if  nip lc3-length @ swap ! exit  then
   >in !  create lc3-length @ , ;

: field ( n bits -- x )
   1 swap 1- lshift
   2dup + over 2* u< 0= abort" operand out of range"
   2* 1- and ;
: use ( label bits -- )
   #lc3-uses @ lc3-capacity 2/ = abort" too many uses of labels"
   #lc3-uses @ 3 * cells lc3-uses +
   lc3-length @ over !  cell+ 2!
   1 #lc3-uses +! ;
: fill-use ( a-addr -- )
   dup @ >r  cell+ 2@ swap @
   dup unplaced = abort" a forward label was never placed"
   over 16 = if  nip lc3-origin @ +  else  r@ 1+ - swap field  then
   r> lc3-word +! ;
: end-program ( -- )  #lc3-uses @ 0 ?do  i 3 * cells lc3-uses + fill-use  loop ;

0 constant r0 ( -- reg )   1 constant r1 ( -- reg )   2 constant r2 ( -- reg )   3 constant r3 ( -- reg )
4 constant r4 ( -- reg )   5 constant r5 ( -- reg )   6 constant r6 ( -- reg )   7 constant r7 ( -- reg )

: ?register ( reg -- reg )  dup 8 u< 0= abort" a register is r0 to r7" ;
: op,   ( reg x opcode -- )       12 lshift or  swap ?register 9 lshift or word, ;
: two,  ( reg1 reg2 x opcode -- ) >r swap ?register 6 lshift or r> op, ;
: near, ( reg label opcode -- )   >r 9 use 0 r> op, ;

: add,  ( dr sr1 sr2 -- )       ?register 1 two, ;
: addi, ( dr sr imm -- )        5 field 32 or 1 two, ;
: and,  ( dr sr1 sr2 -- )       ?register 5 two, ;
: andi, ( dr sr imm -- )        5 field 32 or 5 two, ;
: not,  ( dr sr -- )            63 9 two, ;
: ld,   ( dr label -- )         2 near, ;
: ldi,  ( dr label -- )         10 near, ;
: ldr,  ( dr base offset -- )   6 field 6 two, ;
: lea,  ( dr label -- )         14 near, ;
: st,   ( sr label -- )         3 near, ;
: sti,  ( sr label -- )         11 near, ;
: str,  ( sr base offset -- )   6 field 7 two, ;
: jmp,  ( base -- )             0 swap 0 12 two, ;
: ret,  ( -- )                  r7 jmp, ;
: jsr,  ( label -- )            11 use $4800 word, ;
: jsrr, ( base -- )             0 swap 0 4 two, ;
: rti,  ( -- )                  $8000 word, ;
: trap, ( vector -- )           dup 256 u< 0= abort" a trap vector is 0 to 255"  $F000 or word, ;
: address, ( label -- )         16 use 0 word, ;

: branch ( nzp "name" -- )  create ,  does> ( label -- )  @ swap 0 near, ;
1 branch brp,  ( label -- )   2 branch brz,  ( label -- )   3 branch brzp, ( label -- )
4 branch brn,  ( label -- )   5 branch brnp, ( label -- )   6 branch brnz, ( label -- )
7 branch br,   ( label -- )

: getc, ( -- )  $20 trap, ;   : out,   ( -- )  $21 trap, ;   : puts, ( -- )  $22 trap, ;
: in,   ( -- )  $23 trap, ;   : putsp, ( -- )  $24 trap, ;   : halt, ( -- )  $25 trap, ;

: .program ( -- )  \ print the words in hex, one to a line
   base @ hex  lc3-length @ 0 ?do  i lc3-word @ 0 <# # # # # #> type cr  loop  base ! ;
