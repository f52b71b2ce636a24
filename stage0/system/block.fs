\ The Block word set. Block n is the file block<n>.bin; a missing or short one is blank.
\ The two buffers come from the heap when first needed.
\ Each is its block's number plus one, a flag for update, and 1024 bytes.

private
4 scratch buffers ( -- a-addr )
: >data ( buffer -- addr )  4 + ;
: save-buffer ( buffer | 0 -- )
   dup if  dup cell+ @ if  dup @ 1- over >data 1024 write-block  dup cell+ off  then then  drop ;
: empty-buffer ( buffer | 0 -- )  ?dup if 4 erase then ;
: holds? ( u buffer | 0 -- flag )  dup if  @ 1- =  else  nip  then ;

\ Puts the buffer for a block first, and tells whether it holds that block already.
: choose ( u -- flag )
   1 needs  dup -1 = -35 ?throw
   dup buffers @ holds? 0= if  buffers 2@ swap buffers 2!  then  buffers @ holds? ;
: vacate ( -- buffer )
   buffers @ 0= if  1028 allocate throw  dup buffers ! empty-buffer  then
   buffers @ dup save-buffer  dup off ;

public
variable scr ( -- a-addr )

: block ( u -- a-addr )
   dup choose if  drop  else
      vacate >r  r@ >data 1024 blank  dup r@ >data 1024 read-block  1+ r> !
   then  buffers @ >data ;
: buffer        ( u -- a-addr )  block ;
: update        ( -- )  buffers @ if  buffers @ dup @ swap cell+ !  then ;
: save-buffers  ( -- )  buffers 2@ save-buffer save-buffer ;
: empty-buffers ( -- )  buffers 2@ empty-buffer empty-buffer ;
: flush         ( -- )  save-buffers empty-buffers ;

: list ( u -- )
   dup block swap scr !
   16 0 do  cr i 2 .r space  dup 64 -trailing type  64 +  loop  drop cr ;

private
\ A block is interpreted from a copy, so that its words may use the buffers freely.
: enter-block ( u -- )  dup block source drop 1024 cmove  blk !  source set-source ;

public
: load ( i*x u -- j*x )
   dup 0= -35 ?throw  0 push-input
   1024 allocate throw 1024 set-source  dup blk ! enter-block  interpret pop-input ;
: thru ( i*x u1 u2 -- j*x )  1+ swap ?do i load loop ;
: \    ( "text" -- )  blk @ if  >in @ 2 - 63 or 1+ >in !  else  postpone \  then ; immediate
