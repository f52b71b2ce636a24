\ Random numbers, under gforth's names. The numbers themselves are not gforth's, whose cells are wider.

include support/guarded.fs
include support/begin.fs

variable seed ( -- a-addr )  \ holds the state; store a number to start another sequence
1 seed !

private
variable carry ( -- a-addr )
variable last-seed ( -- a-addr )

\ A multiply-with-carry generator: the old low cell times this number, plus the carry.
#65184 constant multiplier ( -- u )

public
\ The 1 keeps a state of two zeros from lasting.
: rnd ( -- x )  \ a random cell
   seed @ last-seed @ <> if 0 carry ! then
   seed @ multiplier um*  carry @ 1+ 0 d+
   carry !  dup seed !  dup last-seed ! ;
: random ( u1 -- u2 )  rnd um* nip ;  \ a random number from 0 to u1 - 1
