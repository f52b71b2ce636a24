\ READ and WRITE, with the block in dx, the address in ax and the count in cx.
\
\ A write fills a free slot, and only then does the directory, one sector, give up the old.
\ After a disk error the machine goes on, as if the instruction had not been there.

\ Moves sector dx from or to segment bx, by the BIOS function in bp. A failure sets the carry.
label move-sector
   pusha,  si packet # mov,
   0 [si+] word 16 # mov,  2 [si+] word 1 # mov,  6 [si+] bx mov,  8 [si+] dx mov,
   ax bp mov,  ax 8 # shl,  dl drive [] mov,  disk-bios int,  moved jae,
   ax ah movzx,  ax push,  s\" \ndisk error: the BIOS answers " say,  ax pop,  put-number call,  stc,
label moved  popa,  ret,

label move-directory
   pusha,  dx directory-sector # mov,  bx directory 4 rshift # mov,  move-sector call,  popa,  ret,

\ Moves cx bytes between the buffer and the slot whose entry is at bx. A failure sets the carry.
label move-slot
   pusha,  dx directory negate [bx+] lea,  dx 5 # shl,  dx first-slot-sector # add,
   bx buffer-segment # mov,
label next-sector
   cx cx test,  slot-moved je,
   move-sector call,  slot-moved jb,
   dx inc,  bx /sector 4 rshift # add,  cx /sector # sub,  next-sector jae,  cx cx xor,
label slot-moved  popa,  ret,

\ Leaves in bx the first entry that starts with dx. If there is none it sets the carry.
label find-entry
   bx directory # mov,
label next-entry
   0 [bx+] dx cmp,  found je,  bx /entry # add,  bx directory-end # cmp,  next-entry jne,  stc,
label found  ret,

\ Block 65535 is the host's, and there is no host.
label read-slot
   dx inc,  done je,  bp bios-read # mov,  move-directory call,  done jb,
   find-entry call,  done jb,
   cx 2 [bx+] cmp,  counted jb,  cx 2 [bx+] mov,
label counted
   move-slot call,  done jb,
   di ax mov,  si si xor,  ds push,  buffer-segment # push,  ds pop,  rep, movsb,  ds pop,
label done  ret,

label write-slot
   dx inc,  done je,  bp bios-read # mov,  move-directory call,  done jb,
   cx push,  ds push,  es push,
   es push,  ds pop,  buffer-segment # push,  es pop,  si ax mov,  di di xor,  rep, movsb,
   es pop,  ds pop,  cx pop,
   find-entry call,  di bx mov,
   dx push,  dx dx xor,  find-entry call,  dx pop,  disk-full jb,
   di directory-end # cmp,  new-block je,  0 [di+] word 0 # mov,  claim jmp,

\ One slot always stays free, so that a block can be written again.
label new-block
   0 [bx+] dx mov,
   bx push,  dx push,  dx dx xor,  find-entry call,  dx pop,  bx pop,  disk-full jb,
label claim
   0 [bx+] dx mov,  2 [bx+] cx mov,
   bp bios-write # mov,  move-slot call,  done jb,  move-directory long-jmp,
label disk-full  s\" \ndisk error: the disk holds no more blocks\n" say,  ret,
