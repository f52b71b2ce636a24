\ Words that compile. The contract has only one way to do that, which is to evaluate text inside a definition.

\ The host runs this word if it is interpreting, and else compiles a call that does no harm.
variable interpreted ( -- a-addr )
: std:probe ( -- )  interpreted on ;
: in-definition? ( -- flag )  interpreted off  s" std:probe" evaluate  interpreted @ 0= ;
variable bracketed ( -- a-addr )  bracketed off
: compiling? ( -- flag )  in-definition? bracketed @ 0= and ;
variable state-cell ( -- a-addr )
: fresh-state ( -- a-addr )  compiling? state-cell !  state-cell ;

\ The definition that is being compiled cannot be found yet.
: entry ( c-addr u -- entry | 0 )
   2dup newest @ entry-from  dup newest @ = if  in-definition? if  @ entry-from exit  then then  nip nip ;
: next-entry ( "name" -- entry )  parse-name 2dup entry ?dup if  nip nip  else  s" undefined word: " 2swap fail  then ;
: unspoilt? ( c-addr u -- flag )  entry of-host? ;

\ Compiles a word of the contract, or runs it if it is immediate.
: host ( i*x c-addr u -- j*x )
   2dup unspoilt? 0= if  s"  is redefined, and this standard word needs the host's own" fail  then  evaluate ;

17 from-pool 17 + constant numeral-end ( -- c-addr )  \ room for a $ and the digits of 64 bits
: literal, ( x -- )
   numeral-end dup >r  swap begin
      swap 1- over 15 and dup 9 > 7 and + '0' +  over c!  swap 4 rshift dup 0=
   until drop  1- '$' over c!  r> over - evaluate ;
: std:execute ( i*x xt -- j*x )  execute ;
: compile, ( xt -- )  literal,  s" std:execute" evaluate ;
: literal  ( x -- )   literal, ; immediate
: 2literal ( x1 x2 -- )  swap literal, literal, ; immediate
: [char] ( "name" -- )  char literal, ; immediate
: [']    ( "name" -- )  ' literal, ; immediate
: [compile] ( "name" -- )  ' compile, ; immediate

\ No host tells when its state changes, so an address that is kept for later would give a stale answer.
: state ( -- a-addr )
   peek-name s" @" same-name? 0= abort" state needs a @ right after it in a build"
   compiling? if  ['] fresh-state compile,  else  fresh-state  then ; immediate

: by-name ( entry -- )  >name host ;
: postpone ( "name" -- )
   next-entry dup >kind c@ run-at-once = if  >xt compile, exit  then
   dup of-host? if  literal, ['] by-name  else  >xt literal, ['] compile,  then  compile, ; immediate

: run-entry ( i*x entry -- j*x )  >xt execute ;
: recurse ( -- )  newest @ literal,  ['] run-entry compile, ; immediate

: latestxt ( -- xt )  newest @ >xt ;
: find ( c-addr -- c-addr 0 | xt 1 | xt -1 )
   dup count entry dup if  nip dup >xt swap >kind c@ dup run-at-once = swap host-syntax = or if 1 else -1 then  then ;
: [defined]   ( "name" -- flag )  parse-name entry 0<> ; immediate
: [undefined] ( "name" -- flag )  parse-name entry 0= ; immediate

: next-name ( "name" -- c-addr u )  \ on this line or a later one
   begin  parse-name dup 0= while  2drop  refill 0= abort" the sources end too soon: a ; ] or [then] is missing"  repeat ;
: opens? ( c-addr u -- flag )
   2dup s" [if]" same-name? >r  2dup s" [ifdef]" same-name? >r  s" [ifundef]" same-name?  r> r> or or ;
: closes? ( c-addr u -- flag )  2dup s" [then]" same-name? >r  s" [endif]" same-name? r> or ;
: [else] ( "text" -- )
   1 begin
      next-name 2dup opens? if  2drop 1+  else
         2dup closes? >r  s" [else]" same-name? over 1 = and  r> or +
      then  dup 0=
   until drop ; immediate
: [if]   ( flag "text" -- )  0= if postpone [else] then ; immediate
: [then] ( -- )              ; immediate
: [endif] ( -- )             ; immediate
: [ifdef]   ( "name text" -- )  postpone [defined] postpone [if] ; immediate
: [ifundef] ( "name text" -- )  postpone [undefined] postpone [if] ; immediate
