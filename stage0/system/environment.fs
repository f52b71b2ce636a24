\ The answers of environment? are the words of a list of their own.

wordlist equate answers
-1 1 rshift equate largest

\ The interpreter itself takes some of each stack.
104 equate return-cells-taken
 31 equate data-cells-taken
rp0 stack-bit 1- and 2/ return-cells-taken - equate return-room
sp0 stack-bit 1- and 2/ data-cells-taken -   equate data-room

answers current !
  max-counted constant /counted-string    ( -- n )
        /hold constant /hold              ( -- n )
         /pad constant /pad               ( -- n )
            8 constant address-unit-bits  ( -- n )
        false constant floored            ( -- flag )
          255 constant max-char           ( -- u )
      largest constant max-n              ( -- n )
           -1 constant max-u              ( -- u )
  -1 largest 2constant max-d              ( -- d )
       -1 -1 2constant max-ud             ( -- ud )
  return-room constant return-stack-cells ( -- n )
    data-room constant stack-cells        ( -- n )
           16 constant #locals            ( -- n )
    max-order constant wordlists          ( -- n )

public
: environment? ( c-addr u -- false | i*x true )  \ answer a question about the system, such as max-n
   answers find-in dup if execute true then ;
