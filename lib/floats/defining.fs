\ Floats in definitions.

private
: bits>f ( d1 d2 -- ) ( F: -- r )  sp@ give move-float  2drop 2drop ;

public
: fliteral  ( F: r -- )  \ compile a push of r
   1 take  dup 2 cells + 2@ postpone 2literal
   2@ postpone 2literal
   postpone bits>f ; compiler
: fconstant ( "name" -- ) ( F: r -- )  1 peek drop  create f,  does> f@ ;      \ define a word that gives r
: fvariable ( "name" -- )              create fzero f, ;     \ define a word that gives the address of a new float
: fvalue    ( "name" -- ) ( F: r -- )  fconstant  does> f@ ;  \ define a word that gives r until to changes it
: ffield:   ( n1 "name" -- n2 )        float +field ;         \ define a field that holds a float
: sffield:  ( n1 "name" -- n2 )        1 sfloats +field ;     \ define a field that holds a single float
synonym dffield: ffield:  ( n1 "name" -- n2 )  \ the same as ffield:

\ As bits, since no float can be read without the host.
create pi ( F: -- r )  \ half a turn, in radians
   $2D18 , $5444 , $21FB , $4009 ,  does> f@ ;

private
: fvalue? ( xt -- flag )
   dup kind ['] pi kind =
   swap >value @ ['] fvalue ['] ffield: within and ;
:noname ( i*x xt -- )
   dup fvalue? 0= if  defers store-to exit  then
   >body state @ if  postpone (var) ,  postpone f!  else  f!  then ; hook store-to

\ Only a name with an e, and a digit first after its sign and point, can be one, so the host is spared the rest.
63 equate max-name
: float-like? ( c-addr u -- flag )
   '-' prefix? drop  '+' prefix? drop  '.' prefix? drop
   over c@ >digit 10 u<  base @ 10 = and
   -rot [ max-name ] literal umin folded s" e" search nip nip and ;
: ?fliteral ( F: r -- r | )  state @ if postpone fliteral then  ?fits ;
:noname ( c-addr u -- i*x )
   2dup float-like? if
      2dup true read-float if  2drop ?fliteral exit  then
   then
   pass-on number ; hook number
