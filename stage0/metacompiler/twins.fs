\ A twin is a host word that stands for a target word or a number, so that later lines can use it.

: host:  ( "name" -- )     : ;
: host-' ( "name" -- xt )  ' ;

: twin ( x c-addr u -- )  \ define the name in hand to push x and run the host word of this name
   s" host: " <text  name #name @ +text  s"  $" +text  rot 16 +number  32 +char +text  s"  ;" +text
   text> evaluate ;

\ A number may have a register's name, but then machine code cannot use that name.
create registers ( -- table )  table,
variable in-code ( -- a-addr )  false in-code !
: not-a-register ( x -- n )
   in-code @ abort" a register on this line has the name of a constant, variable or label too: rename that"
   signed ;
: register? ( -- flag )  registers list-in find-record ;

: name-on-host ( x "name" -- )  \ define a twin that gives x; the name is in hand already
   register? if  read-name s" not-a-register" twin  else  constant  then ;
