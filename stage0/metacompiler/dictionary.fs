\ The target's descriptor and dictionary, as docs/image-format.md lays them out.
\ A header is: name, length, flags, link. The word's address follows it.

128 constant #buckets ( -- u )

branch, constant boot-jump ( -- taddr )
'F' c, 'S' c, 'T' c, 'R' c,  1 ,
label end-cell     0 ,
label latest-cell  0 ,
#buckets ,
label buckets  #buckets 2 * allot

  1 constant immediate-bit    ( -- mask )
  2 constant compile-only-bit ( -- mask )
  0 constant code-kind        ( -- bits )
  4 constant colon-kind       ( -- bits )
  8 constant constant-kind    ( -- bits )
 12 constant created-kind     ( -- bits )
 16 constant does-kind        ( -- bits )
 20 constant defer-kind       ( -- bits )
 32 constant number-operand   ( -- bits )
 64 constant word-operand     ( -- bits )
 96 constant branch-operand   ( -- bits )
128 constant string-operand   ( -- bits )

\ The name in hand, in lower case.
create name ( -- c-addr )  64 chars host-allot
variable #name ( -- a-addr )
variable hash  ( -- a-addr )

: fail ( c-addr u -- )  type  name #name @ type  abort ;

: take-name ( c-addr u -- )
   dup 63 > abort" a name is longer than 63 characters"
   dup #name !  chars name +  >r 0 swap r> name ?do
      dup c@  dup 'A' - 26 u< if 32 + then  dup i c!
      rot 33 * + swap char+
   1 chars +loop  drop  #buckets 1- and hash ! ;
: read-name ( "name" -- )  parse-name dup 0= abort" a name must follow on this line" take-name ;

: name? ( c-addr -- flag )
   name #name @ chars +  name ?do
      dup c@ i c@ <> if drop 0 unloop exit then  char+
   1 chars +loop  drop -1 ;

: bucket ( -- taddr )  hash @ 2 * buckets + ;
: named? ( xt -- flag )  4 - dup tc@ #name @ = if  #name @ - >host name?  else  drop 0  then ;
: lookup ( -- xt | 0 )   bucket t@ begin  dup while  dup named? 0= while  2 - t@  repeat then ;
: found  ( -- xt )       lookup dup 0= if s" undefined word: " fail then ;

: flags   ( xt -- taddr )  3 - ;
: newest  ( -- xt )        latest-cell t@ ;
: +flags  ( bits -- )      newest flags tc@ or  newest flags tc! ;
: string, ( c-addr u -- )  0 ?do  dup c@ c, char+  loop drop ;

\ Until reveal, the link holds the address of the bucket.
: header ( kind "name" -- )
   read-name  name #name @ string,  #name @ c,  c,  bucket ,  here latest-cell t! ;
: reveal ( -- )  newest 2 - t@  dup t@ newest 2 - t!  newest swap t! ;
