\ The Facility word set, for a terminal that follows ANSI.

27 equate escape-key

private
0 1 has-key-request service (key?)        ( -- flag )
2 1 accept-request  service (accept-line) ( c-addr n1 -- n2 )
: csi  ( -- )    escape-key emit '[' emit ;                    \ start a control sequence
: .dec ( u -- )  base @ swap decimal 0 u.r base ! ;            \ print in decimal, with no space

public
1 0 sleep-request         service ms        ( u -- )                                \ wait u milliseconds
0 6 time-and-date-request service time&date ( -- second minute hour day month year )  \ the local time
0 2 terminal-size-request service form      ( -- rows columns )                     \ the size of the terminal

: accept ( c-addr n1 -- n2 )  \ read a line, keep up to n1 bytes of it, and give their number
   hosted @ if 0 max (accept-line) else accept then ;
: key?   ( -- flag )   hosted @ if (key?) else true then ;                  \ is a key waiting?
: emit?  ( -- flag )   true ;                                               \ can emit go ahead?
: at-xy  ( u1 u2 -- )  2 needs  csi 1+ .dec ';' emit 1+ .dec 'H' emit ;     \ put the cursor in column u1 of row u2
: page   ( -- )        csi ." 2J" 0 0 at-xy ;                               \ clear the screen

: begin-structure ( "name" -- struct-sys 0 )  \ define a word that will give the size of the fields that follow
   0 constant  latest @ >value 0 ;
: end-structure ( struct-sys n -- )     swap ! ;                      \ end those fields
: +field        ( n1 n2 "name" -- n3 )  over create , +  does> @ + ;  \ define a field of n2 bytes at offset n1
: field:        ( n1 "name" -- n2 )     2 +field ;                    \ define a field of one cell
: cfield:       ( n1 "name" -- n2 )     1 +field ;                    \ define a field of one character

\ A special key is this bit plus the last letter of its escape sequence, or plus the
\ number before a final ~. The bits above it are those of the sequence's second number, less 1.
$100 equate special-key
special-key 'A' + constant k-up     ( -- u )  \ what ekey gives for the up arrow
special-key 'B' + constant k-down   ( -- u )  \ what ekey gives for the down arrow
special-key 'C' + constant k-right  ( -- u )  \ what ekey gives for the right arrow
special-key 'D' + constant k-left   ( -- u )  \ what ekey gives for the left arrow
special-key 'F' + constant k-end    ( -- u )  \ what ekey gives for End
special-key 'H' + constant k-home   ( -- u )  \ what ekey gives for Home
special-key   2 + constant k-insert ( -- u )  \ what ekey gives for Insert
special-key   3 + constant k-delete ( -- u )  \ what ekey gives for Delete
special-key   5 + constant k-prior  ( -- u )  \ what ekey gives for Page Up
special-key   6 + constant k-next   ( -- u )  \ what ekey gives for Page Down
special-key 'P' + constant k-f1     ( -- u )  \ what ekey gives for F1
special-key 'Q' + constant k-f2     ( -- u )  \ what ekey gives for F2
special-key 'R' + constant k-f3     ( -- u )  \ what ekey gives for F3
special-key 'S' + constant k-f4     ( -- u )  \ what ekey gives for F4
special-key  15 + constant k-f5     ( -- u )  \ what ekey gives for F5
special-key  17 + constant k-f6     ( -- u )  \ what ekey gives for F6
special-key  18 + constant k-f7     ( -- u )  \ what ekey gives for F7
special-key  19 + constant k-f8     ( -- u )  \ what ekey gives for F8
special-key  20 + constant k-f9     ( -- u )  \ what ekey gives for F9
special-key  21 + constant k-f10    ( -- u )  \ what ekey gives for F10
special-key  23 + constant k-f11    ( -- u )  \ what ekey gives for F11
special-key  24 + constant k-f12    ( -- u )  \ what ekey gives for F12

special-key 2* equate first-modifier
first-modifier     constant k-shift-mask ( -- u )  \ the bit that ekey sets for Shift
first-modifier 2 * constant k-alt-mask   ( -- u )  \ the bit that ekey sets for Alt
first-modifier 4 * constant k-ctrl-mask  ( -- u )  \ the bit that ekey sets for Ctrl

private
: key-number ( -- u char )  0 begin  key dup '0' - 10 u< while  '0' - swap 10 * +  repeat ;  \ digits, and the key after

\ Some terminals send other numbers for Home, End and F1 to F4. The Linux console sends [A for F1, and so on.
11 equate first-function
create key-aliases ( -- c-addr )
   1 c, 'H' c,  7 c, 'H' c,  4 c, 'F' c,  8 c, 'F' c,  11 c, 'P' c,  12 c, 'Q' c,  13 c, 'R' c,  14 c, 'S' c,
here key-aliases - equate /key-aliases
inline usual-key ( u -- u2 )  dup key-aliases /key-aliases look-up ;

public
: ekey ( -- x )  \ read a key, which may be a special one
   key dup escape-key = if  key? if
      drop key dup '[' <> over 'O' <> and if  k-alt-mask or exit  then  drop
      key-number dup '[' = if  2drop key [ 'A' first-function - ] literal - '~'  then
      dup ';' = if  drop key-number swap 1- k-shift-mask *  else  0  then  >r
      '~' over = if drop usual-key else nip then  special-key or r> or
   then then ;
: ekey?     ( -- flag )                   key? ;                                    \ is a key waiting for ekey?
: ekey>char ( x -- x false | char true )  dup special-key u< ;                      \ is the result of ekey a character?
: ekey>fkey ( x -- u flag )               dup special-key and 0<> over 0>= and ;    \ is the result of ekey a special key?
