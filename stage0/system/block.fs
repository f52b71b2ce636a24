\ The Block word set. Block n is the file block<n>.bin; a missing or short one is blank.
\ The two buffers come from the heap when first needed.
\ Each is its block's number plus one, a flag for update, and the block's bytes.

64 equate /block-line
16 equate #block-lines
/block-line #block-lines * equate /block
2 cells equate /buffer-head

private
2 cells scratch buffers ( -- a-addr )  \ holds the buffer used last, and the other
: >data ( buffer -- addr )  /buffer-head + ;
: save-buffer ( buffer | 0 -- )
   dup if  dup cell+ @ if  dup @ 1- over >data /block write-block  dup cell+ off  then then  drop ;
: empty-buffer ( buffer | 0 -- )  ?dup if /buffer-head erase then ;
: holds? ( u -- flag )  buffers @ dup if  @ 1- =  else  nip  then ;  \ does the first buffer hold block u?

inline choose ( u -- flag )  \ put the buffer for a block first, and tell whether it holds that block already
   1 needs  dup service-block = invalid-block ?throw
   dup holds? 0= if  buffers 2@ swap buffers 2!  then  holds? ;
inline vacate ( -- buffer )
   buffers @ 0= if  [ /buffer-head /block + ] literal allocate throw  dup buffers ! empty-buffer  then
   buffers @ dup save-buffer  dup off ;

public
variable scr ( -- a-addr )  \ holds the block listed last

: block ( u -- a-addr )  \ a buffer that holds block u
   dup choose if  drop  else
      vacate >r  r@ >data /block blank  dup r@ >data /block read-block  1+ r> !
   then  buffers @ >data ;
: buffer        ( u -- a-addr )  block ;                                  \ a buffer for block u
: update        ( -- )  buffers @ if  buffers @ dup @ swap cell+ !  then ;  \ mark the last buffer as changed
: save-buffers  ( -- )  buffers 2@ save-buffer save-buffer ;              \ write the changed buffers
: empty-buffers ( -- )  buffers 2@ empty-buffer empty-buffer ;            \ forget what the buffers hold
: flush         ( -- )  save-buffers empty-buffers ;                      \ write the changed buffers, and then empty all

: list ( u -- )  \ print a block
   dup block swap scr !
   #block-lines 0 do  cr i 2 .r space  dup /block-line -trailing type  /block-line +  loop  drop cr ;

private
\ A block is interpreted from a copy, so that its words may use the buffers freely.
: enter-block ( u -- )  dup block source drop /block cmove  blk !  source set-source ;

public
: load ( i*x u -- j*x )  \ interpret a block
   dup 0= invalid-block ?throw  0 push-input
   /block allocate throw /block set-source  dup blk ! enter-block  interpret pop-input ;
: thru ( i*x u1 u2 -- j*x )  1+ swap ?do i load loop ;  \ interpret the blocks from u1 to u2
: \ ( "text" -- )  \ skip the rest of the line
   blk @ if  >in @ 2 - [ /block-line 1- ] literal or 1+ >in !  else  postpone \  then ; immediate
