\ A list of every word's name. The contract has no way to look a name up, so the defining words note each one here.
\ On every host a character takes one address.

: fail ( c-addr1 u1 c-addr2 u2 -- )  10 emit  2swap type type  abort ;

: lower ( char1 -- char2 )  dup 'A' - 26 u< 32 and + ;
: same-name? ( c-addr1 u1 c-addr2 u2 -- flag )
   rot over <> if  drop 2drop 0 exit  then
   0 ?do  over i + c@ lower  over i + c@ lower <> if  2drop 0 unloop exit  then  loop  2drop -1 ;
: copy ( c-addr1 c-addr2 u -- )  0 ?do  over i + c@  over i + c!  loop 2drop ;

\ An entry is a link, an execution token once that is known, a kind and a counted name.
0 constant of-host      ( -- kind )  \ a word of the contract
1 constant plain        ( -- kind )
2 constant run-at-once  ( -- kind )  \ an immediate word
3 constant created      ( -- kind )
4 constant host-syntax  ( -- kind )  \ an immediate word of the contract
variable newest ( -- a-addr )  0 newest !
: >kind ( entry -- c-addr )    cell+ cell+ ;
: of-host? ( entry -- flag )   >kind c@ dup of-host = swap host-syntax = or ;
: >name ( entry -- c-addr u )  >kind 1+ dup 1+ swap c@ ;

\ Words whose names start with std: are there for evaluate to find, whatever the sources redefine.
' ' constant 'tick ( -- xt )
variable ticked ( -- a-addr )
: std:tick ( "name" -- )  'tick execute ticked ! ; immediate
create phrase ( -- c-addr )  272 allot
: evaluate-both ( i*x c-addr1 u1 c-addr2 u2 -- j*x )
   2swap >r phrase r@ copy  phrase r@ + swap dup >r copy  phrase r> r> + evaluate ;
: >xt ( entry -- xt )
   dup cell+ @ 0= if  dup >name s" std:tick " 2swap evaluate-both  ticked @ over cell+ !  then  cell+ @ ;

\ The last entry gets its token now, since the new name may hide it.
: note ( c-addr u kind -- )
   newest @ if  newest @ of-host? 0= if newest @ >xt drop then  then
   align here >r  newest @ ,  0 ,  r> newest !  over 2 + allot  align
   newest @ >kind tuck c!  1+ 2dup c!  1+ swap copy ;
: peek-name ( "name" -- c-addr u )  >in @ parse-name rot >in ! ;
: note-next ( kind "name" -- )  peek-name rot note ;
: entry-from ( c-addr u entry -- entry2 | 0 )
   begin  dup while
      2dup >kind 1+ c@ = if  >r 2dup r@ >name same-name? if  2drop r> exit  then  r>  then  @
   repeat  nip nip ;

: note-all ( kind "names" -- )  >r begin  parse-name dup while  r@ note  repeat 2drop r> drop ;
: host-words ( "names" -- )  of-host note-all ;
: syntax-words ( "names" -- )  host-syntax note-all ;
syntax-words ; if else then begin until while repeat do ?do loop +loop
host-words ' execute evaluate exit abort i unloop
host-words dup drop swap over rot nip tuck ?dup 2dup 2drop 2swap >r r> r@ depth
host-words + - * 1+ 1- negate and or lshift rshift = <> < > u< 0= 0< @ ! +! c@ , here allot align
host-words cells cell+ chars char+ parse parse-name refill >in base emit type
: comment-word ( "name" -- )  parse-name run-at-once note ;
comment-word \
comment-word (  \ it ends at )

\ Takes words out of the list, so that [defined] and find do not tell of this prelude's own.
: unlist ( "names" -- )
   begin  parse-name dup while  newest @ entry-from  dup >xt drop  0 swap >kind 1+ c!  repeat 2drop ;

: std:define ( "name" -- )  : ;
: std:create ( "name" -- )  create ;
: immediate ( -- )
   newest @ >name s" (nameless)" same-name? abort" immediate cannot follow does> or :noname in a build"
   immediate  run-at-once newest @ >kind c! ;
: constant ( x "name" -- )  plain note-next  constant ;
: variable ( "name" -- )    plain note-next  variable ;
: : ( "name" -- )           plain note-next  : ;
host-words : immediate constant variable
