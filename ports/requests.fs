\ What a system with no host may ask of a port, and the exceptions that a port may then throw.
\ docs/export.md has the requests. They have the numbers of the host services that they stand for.

0 constant hello-request     ( -- n )
1 constant to-stderr-request ( -- n )
2 constant has-key-request   ( -- n )
7 constant explain-request   ( -- n )
8 constant at-margin-request ( -- n )

 -9 constant invalid-address  ( -- n )
-10 constant division-by-zero ( -- n )
-28 constant user-interrupt   ( -- n )
-33 constant block-read       ( -- n )
-34 constant block-write      ( -- n )
