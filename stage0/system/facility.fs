\ The Facility word set, for a terminal that follows ANSI.

private
0 1 2 service (key?)       ( -- flag )
2 1 3 service (accept-line) ( c-addr n1 -- n2 )
: csi  ( -- )    27 emit '[' emit ;
: .dec ( u -- )  base @ swap decimal 0 u.r base ! ;

public
1 0 4 service ms        ( u -- )
0 6 5 service time&date ( -- second minute hour day month year )
0 2 6 service form      ( -- rows columns )  \ the size of the terminal

: accept ( c-addr n1 -- n2 )  hosted @ if 0 max (accept-line) else accept then ;
: key?   ( -- flag )     hosted @ if (key?) else true then ;
: emit?  ( -- flag )     true ;
: at-xy  ( u1 u2 -- )    2 needs  csi 1+ .dec ';' emit 1+ .dec 'H' emit ;
: page   ( -- )          csi ." 2J" 0 0 at-xy ;

: begin-structure ( "name" -- struct-sys 0 )  0 constant  latest @ >value 0 ;
: end-structure   ( struct-sys n -- )         swap ! ;
: +field          ( n1 n2 "name" -- n3 )      over create , +  does> @ + ;
: field:          ( n1 "name" -- n2 )         2 +field ;
: cfield:         ( n1 "name" -- n2 )         1 +field ;

\ A special key is $100 plus the last letter of its escape sequence, or plus the
\ number before a final ~.
$141 constant k-up   ( -- u )   $142 constant k-down   ( -- u )   $143 constant k-right  ( -- u )
$144 constant k-left ( -- u )   $146 constant k-end    ( -- u )   $148 constant k-home   ( -- u )
$102 constant k-insert ( -- u ) $103 constant k-delete ( -- u )   $105 constant k-prior  ( -- u )
$106 constant k-next ( -- u )   $150 constant k-f1     ( -- u )   $151 constant k-f2     ( -- u )
$152 constant k-f3   ( -- u )   $153 constant k-f4     ( -- u )   $10F constant k-f5     ( -- u )
$111 constant k-f6   ( -- u )   $112 constant k-f7     ( -- u )   $113 constant k-f8     ( -- u )
$114 constant k-f9   ( -- u )   $115 constant k-f10    ( -- u )   $117 constant k-f11    ( -- u )
$118 constant k-f12  ( -- u )
$200 constant k-shift-mask ( -- u )  $400 constant k-alt-mask ( -- u )  $800 constant k-ctrl-mask ( -- u )

private
: key-number ( -- u char )  0 begin  key dup '0' - 10 u< while  '0' - swap 10 * +  repeat ;

public
: ekey ( -- x )
   key dup 27 = if  key? if
      drop key dup '[' <> over 'O' <> and if  k-alt-mask or exit  then  drop
      key-number dup ';' = if  drop key-number swap 1- 9 lshift  else  0  then  >r
      dup '~' = if drop else nip then  $100 or r> or
   then then ;
: ekey?     ( -- flag )                   key? ;
: ekey>char ( x -- x false | char true )  dup 256 u< ;
: ekey>fkey ( x -- u flag )               dup $100 and 0<> over 0>= and ;
