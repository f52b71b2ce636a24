\ The boot sector: it loads the drivers. Some BIOSes write their own parameters near its start, and some
\ boot only a disk that has an active partition.

 90 constant parameters-end  ( -- u )
446 constant partition-table ( -- u )
  3 constant #tries          ( -- u )
$90 constant no-operation    ( -- byte )

   past-parameters jmp,  no-operation byte,  parameters-end pad-to,
label past-parameters
   cli,  ax ax xor,  ds ax mov,  es ax mov,  ss ax mov,  sp stack-top # mov,  sti,  cld,
   booted 0 far-jmp,
label booted
   di variables # mov,  cx variables-end variables - # mov,  rep, stosb,
   drive [] dl mov,
   ah bios-check # mov,  bx $55AA # mov,  disk-bios int,
   si old-bios-text # mov,  unbootable jb,  bx $AA55 # cmp,  unbootable jne,
   dx 1 # mov,  bx origin /sector + 4 rshift # mov,  bp bios-read # mov,
label next-driver
   try-sector call,  si unread-text # mov,  unbootable jb,
   dx inc,  bx /sector 4 rshift # add,  dx directory-sector # cmp,  next-driver jne,
   start-drivers long-jmp,

\ The BIOS prints the text at si, since there are no drivers yet.
label unbootable
   lodsb,  al al test,  stopped je,
   ah $0E # mov,  bx bx xor,  video-bios int,  unbootable jmp,
label stopped  hlt,  stopped jmp,
label old-bios-text  s" disk error: the BIOS has no LBA for this disk: boot it as a hard disk" text,  0 byte,
label unread-text    s" disk error: cannot read the drivers" text,  0 byte,

\ Moves sector dx from or to segment bx, by the BIOS function in bp. A failure sets the carry.
label try-sector
   pusha,  cx #tries # mov,
label try-again
   pusha,  si packet # mov,
   0 [si+] word 16 # mov,  2 [si+] word 1 # mov,  6 [si+] bx mov,  8 [si+] dx mov,
   ax bp mov,  ax 8 # shl,  dl drive [] mov,  disk-bios int,  bios-answer [] ah mov,
   popa,  tried jae,
   pusha,  ah bios-reset # mov,  dl drive [] mov,  disk-bios int,  popa,
   cx dec,  try-again jne,  stc,
label tried  popa,  ret,

\ One active partition, of the type for data with no file system, holds all that follows.
partition-table pad-to,
   $80 byte,  0 byte, 2 byte, 0 byte,  $DA byte,  $FE byte, $FF byte, $FF byte,
   1. dword,  #sectors 1- 0 dword,
