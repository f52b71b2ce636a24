\ The outer interpreter of the second Forth, and its dictionary.

variable tib      here tib !  1024 allot      \ ( -- addr )  holds the address of the line buffer
variable line                                 \ ( -- addr )  holds that of the text being interpreted
variable #line                                \ ( -- addr )
variable offset                               \ ( -- addr )  how much of that has been read
variable radix       10 radix !               \ ( -- addr )
variable compiling   0 compiling !            \ ( -- addr )

: next-line                                   \ ( -- flag )
   tib @ line !  0 offset !  0 #line !
   begin  key dup 10 <>  over 1+ and while
      line @ #line @ + c!  #line @ 1023 < if 1 #line +! then
   repeat  1+ #line @ or 0 <> ;

: cursor  line @ offset @ + ;                 \ ( -- c-addr )
: peek    offset @ #line @ - 0< if cursor c@ else 0 1- then ;  \ ( -- char | -1 )
: step    offset @ 1+ offset ! ;              \ ( -- )
: taken   cursor over -  peek 1+ if step then ;  \ ( c-addr -- c-addr u )  and pass the delimiter
: take-until                                  \ ( char "text" -- c-addr u )
   cursor swap  begin  peek 2dup <> swap 1+ and while  step  repeat  drop taken ;
: take-name                                   \ ( "name" -- c-addr u )  a blank is below 33
   begin  peek 33 u< while  step  repeat
   cursor  begin  32 peek - 0< while  step  repeat  taken ;

\ A header is a link, a byte for each of these three fields, and the name in lower case. The thread follows.
: >copied    2 + ;                            \ ( header -- c-addr )  how many cells a use copies, or 0 for a call
: >immediate 3 + ;                            \ ( header -- c-addr )
: >length    4 + ;                            \ ( header -- c-addr )
: >thread    >length dup c@ + 1+ ;            \ ( header -- thread )

: zeros,  begin  dup while  0 c, 1-  repeat drop ;  \ ( u -- )
variable chains  here chains !  128 zeros,    \ ( -- addr )  holds the address of 64 lists of headers
variable newest                               \ ( -- addr )

: lower  dup 65 - 26 u< 32 and + ;            \ ( char1 -- char2 )  65 is A
: chain  2dup + 1- c@ lower +  swap c@ lower 3 * +  63 and dup + chains @ + ;  \ ( c-addr u -- addr )
: named?                                      \ ( c-addr u header -- flag )
   >length 2dup c@ - if  drop 2drop 0 exit  then
   swap begin  dup while
      >r 1+ over c@ lower over c@ - if  r> drop 2drop 0 exit  then  swap 1+ swap r> 1-
   repeat  drop 2drop 1 ;
: look-up                                     \ ( c-addr u -- header | 0 )
   2dup chain begin  @ dup while
      >r 2dup r> dup >r named? if  2drop r> exit  then  r>
   repeat  nip nip ;
: header                                      \ ( c-addr u -- )  it cannot be found until it is revealed
   here newest !  4 zeros,  dup c,
   begin  dup while  over c@ lower c,  swap 1+ swap 1-  repeat 2drop ;
: reveal  newest @ dup >length dup 1+ swap c@ chain  2dup @ swap !  ! ;  \ ( -- )

\ The codes are those of $ % # - ' 0 9 and a.
: skip?   >r over c@ r> = over and if  1- swap 1+ swap 1  else  0  then ;  \ ( c-addr u char -- c-addr2 u2 flag )
: prefix                                      \ ( c-addr u -- c-addr2 u2 radix )
   36 skip? if 16 exit then  37 skip? if 2 exit then  35 skip? if 10 else radix @ then ;
: digit   lower dup 57 > if  87 - dup 10 < or  else  48 -  then ;  \ ( char -- u )
variable digit-radix                          \ ( -- addr )
: digits                                      \ ( c-addr u -- n flag )
   dup 0= if exit then
   0 >r begin  dup while
      over c@ digit dup digit-radix @ u< 0= if  drop 2drop r> 0 exit  then
      r> digit-radix @ * + >r  swap 1+ swap 1-
   repeat  2drop r> 1 ;
: number?                                     \ ( c-addr u -- n flag )
   over dup c@ 39 = swap 2 + c@ 39 = and  over 3 = and if  drop 1+ c@ 1 exit  then
   prefix digit-radix !  45 skip? >r digits r> if  swap negate swap  then ;

\ The kernel's tokens for the words that this one lays, and the threads that report a mistake.
variable 'lit   ' (lit) 'lit !                \ ( -- addr )
variable 'call  ' (call) 'call !              \ ( -- addr )
variable 'exit  ' (exit) 'exit !              \ ( -- addr )
variable on-undefined                         \ ( -- addr )
variable on-underflow                         \ ( -- addr )
variable floor                                \ ( -- addr )  the kernel's depth when the stack is empty

: literal,  'lit @ , , ;                      \ ( x -- )
: use,                                        \ ( header -- )
   dup >thread swap >copied c@ dup 0= if  drop 'call @ , , exit  then
   begin  dup while  over @ ,  swap 2 + swap 1-  repeat 2drop ;
: use-word                                    \ ( i*x header -- j*x )
   dup >immediate c@ 0= compiling @ and if  use,  else  >thread run  then ;
: use-name                                    \ ( i*x c-addr u -- j*x )
   2dup look-up ?dup if  nip nip use-word exit  then
   2dup number? if  nip nip compiling @ if literal, then  else  drop on-undefined @ run  then ;
: items  depth floor @ - ;                    \ ( -- n )
: interpret-line                              \ ( i*x -- j*x )
   begin  take-name dup while  use-name  items 0< if on-underflow @ run then  repeat 2drop ;
: interpret-text                              \ ( i*x c-addr u -- j*x )
   line @ push-r  #line @ push-r  offset @ push-r  #line ! line !  0 offset !
   interpret-line  pop-r offset !  pop-r #line !  pop-r line ! ;
