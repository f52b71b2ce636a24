\ Lets sources lay their image in a buffer of $10000 bytes called memory, as they would in gforth.
\ Require it after standard.fs and after the constant image-room. A 16-bit host has only that much room for it.

here  image-room allot  constant image ( -- c-addr )
image image-room erase

\ A 16-bit host cannot read these as numbers. There they are 0, as they are on the machine.
$FFFF 1+ constant $10000 ( -- u )
$10000 constant 65536 ( -- u )
: 10000 ( -- u )  base @ dup * dup *  compiling? if literal, then ; immediate  \ it is that number too, after hex

: memory-next? ( -- flag )  peek-name s" memory" same-name? ;
variable just-made ( -- a-addr )  just-made off
: create ( "name" -- )  memory-next? if  image constant  newest @ just-made !  else  create  then ;
: allot ( n -- )  newest @ just-made @ = if  drop just-made off  else  allot  then ;
: buffer: ( u "name" -- )  memory-next? if  create allot  else  buffer:  then ;

: in-image? ( c-addr -- flag )  image - image-room u< ;
: outgrown ( -- )
   cr ." the image outgrows its " decimal image-room u. ." bytes: raise image-room in stage0/hosts/all.fs"  abort ;

\ No image can hold what lies beyond the room, so there is no need to fill it.
: fill ( c-addr u char -- )
   >r  over image = over $10000 = and if  drop image-room  then
   over in-image? if  over image image-room + swap -  2dup u> if swap then drop  then  r> fill ;
: erase ( addr u -- )  0 fill ;

: write-memory ( u -- )  dup image-room u> if outgrown then  image swap write-image ;

\ A store past the room would land in the definitions above, or in no memory of the sources' own.
variable own-start ( -- a-addr )
: check-store ( c-addr -- c-addr )
   dup in-image? if exit then
   dup pool - /pool u< if exit then
   dup own-start @ here within 0= if outgrown then ;
' check-store on-store !  here own-start !
unlist image memory-next? just-made in-image? outgrown own-start check-store
\ The standard words end here.
