\ READ and WRITE, with the block in dx, the address in ax and the count in cx.
\
\ A write fills a free slot, and only then does the directory, one sector, give up the old.
\ A failure is an exception. For a program that takes none it is printed, and the machine goes on without the transfer.

label bios-trouble  s" disk error: the BIOS answers " say,  ax bios-answer [] byte movzx,  put-digits long-jmp,
label full-trouble  s" disk error: the disk holds no more blocks" say,  ret,

label disk-full     trouble [] word full-trouble # mov,  transfer-failed jmp,
label bios-failed   trouble [] word bios-trouble # mov,
label transfer-failed
   cx failure [] mov,  ?raise call,
   al line-feed # mov,  put call,  print-trouble call,  al line-feed # mov,  put call,  resume long-jmp,

label move-sector  try-sector call,  bios-failed jb,  ret,

label move-directory
   pusha,  dx directory-sector # mov,  bx directory 4 rshift # mov,  move-sector call,  popa,  ret,

\ Moves cx bytes between the buffer and the slot whose entry is at bx.
label move-slot
   pusha,  dx directory negate [bx+] lea,  dx 5 # shl,  dx first-slot-sector # add,
   bx buffer-segment # mov,
label next-sector
   cx cx test,  slot-moved je,
   move-sector call,
   dx inc,  bx /sector 4 rshift # add,  cx /sector # sub,  next-sector jae,  cx cx xor,
label slot-moved  popa,  ret,

\ Leaves in bx the first entry that starts with dx. If there is none it sets the carry.
label find-entry
   bx directory # mov,
label next-entry
   0 [bx+] dx cmp,  found je,  bx /entry # add,  bx directory-end # cmp,  next-entry jne,  stc,
label found  ret,

\ Block 65535 is the host's, and with no host there is nothing to read.
label read-slot
   dx inc,  done je,  failure [] word block-read # mov,
   bp bios-read # mov,  move-directory call,
   find-entry call,  done jb,
   cx 2 [bx+] cmp,  counted jb,  cx 2 [bx+] mov,
label counted
   move-slot call,
   di ax mov,  si si xor,  ds push,  buffer-segment # push,  ds pop,  rep, movsb,  ds pop,
label done  ret,

label write-slot
   dx inc,  request long-je,  failure [] word block-write # mov,
   bp bios-read # mov,  move-directory call,
   cx push,  ds push,  es push,
   es push,  ds pop,  buffer-segment # push,  es pop,  si ax mov,  di di xor,  rep, movsb,
   es pop,  ds pop,  cx pop,
   find-entry call,  di bx mov,
   dx push,  dx dx xor,  find-entry call,  dx pop,  disk-full long-jb,
   di directory-end # cmp,  new-block je,  0 [di+] word 0 # mov,  claim jmp,

\ One slot always stays free, so that a block can be written again.
label new-block
   0 [bx+] dx mov,
   bx push,  dx push,  dx dx xor,  find-entry call,  dx pop,  bx pop,  disk-full long-jb,
label claim
   0 [bx+] dx mov,  2 [bx+] cx mov,
   bp bios-write # mov,  move-slot call,  move-directory long-jmp,
