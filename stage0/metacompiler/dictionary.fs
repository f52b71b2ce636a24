\ The target's descriptor and dictionary, as format.fs lays them out.

128 constant #buckets ( -- u )

: ?buckets ( -- )  #buckets dup 1- and abort" the number of buckets must be a power of two" ;  ?buckets

branch, drop
'F' c, 'S' c, 'T' c, 'R' c,  format-version ,
register-table here - allot
#buckets bucket-count-cell t!

\ The tools learn from these which register plays which part.
: part ( "name" -- reg )  peek-name  0 0 registers list-in record  ' execute ;
part pc part zero 2nybbles,   part one part two 2nybbles,   part tos part ip 2nybbles,   part lap part lim 2nybbles,
part #t part x 2nybbles,      part y part z 2nybbles,       part w part d 2nybbles,      part r part nest 2nybbles,
part #f drop

bucket-table here - allot  #buckets 2 * allot

: bucket ( -- taddr )  hash @ #buckets 1- and 2 * bucket-table + ;
: named? ( xt -- flag )  length-field + dup tc@ #name @ = if  #name @ - >host name?  else  drop 0  then ;
: lookup ( -- xt | 0 )   bucket t@ begin  dup while  dup named? 0= while  link-field + t@  repeat then ;
: found  ( -- xt )       lookup dup 0= if s" undefined word: " fail then ;

: flag?   ( xt mask -- x )  swap flags-field + tc@ and ;
: kind    ( xt -- bits )    kind-mask flag? ;
: newest  ( -- xt )         latest-cell t@ ;
: +flags  ( bits -- )       newest flags-field +  tuck tc@ or swap tc! ;
: take-word ( xt -- )       length-field + dup tc@ tuck - >host swap take-name ;  \ take its name in hand
: string, ( c-addr u -- )   0 ?do  dup c@ c, char+  loop drop ;

\ Until reveal, the link holds the address of the bucket.
: header ( kind "name" -- )
   read-name  #name @ max-name > if s" this name is too long for a header: " fail then
   name #name @ string,  #name @ c,  c,  bucket ,  here latest-cell t! ;
: reveal ( -- )  newest link-field +  dup t@  dup t@ rot t!  newest swap t! ;

: fill-in ( x taddr -- )  begin  dup while  2dup t@ 2swap t!  repeat 2drop ;  \ store x all along a chain
: resolve-forwards ( -- )  \ a run-time word that no definition has used need not exist
   forwards begin  @ dup while
      dup >value @ if  dup >name take-name found  over >value @ fill-in  0 over >value !  then
   repeat drop ;
