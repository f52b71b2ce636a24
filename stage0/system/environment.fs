\ The answers of environment? are the words of a list of their own.

private
wordlist constant answers ( -- wid )

answers current !
    255 constant /counted-string    ( -- n )
    176 constant /hold              ( -- n )
    256 constant /pad               ( -- n )
      8 constant address-unit-bits  ( -- n )
  false constant floored            ( -- flag )
    255 constant max-char           ( -- u )
  $7FFF constant max-n              ( -- n )
     -1 constant max-u              ( -- u )
-1 $7FFF 2constant max-d            ( -- d )
  -1 -1 2constant max-ud            ( -- ud )
    400 constant return-stack-cells ( -- n )
    480 constant stack-cells        ( -- n )
     16 constant #locals            ( -- n )
     16 constant wordlists          ( -- n )

public
: environment? ( c-addr u -- false | i*x true )  answers find-in dup if execute true then ;
