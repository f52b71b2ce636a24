\ Starting and stopping, and output, which goes to the first serial port and the screen.

$3F8 constant serial-data   ( -- port )
$3FD constant serial-status ( -- port )
 $21 constant interrupt-mask ( -- port )
 $F4 constant qemu-exit     ( -- port )
  8 constant backspace    ( -- char )
 10 constant line-feed    ( -- char )
 13 constant return       ( -- char )
 27 constant escape       ( -- char )
: port, ( byte port -- )  swap >r >r  dx r> # mov,  al r> # mov,  out, ;

label start-drivers
   $80 serial-data 3 + port,  1 serial-data port,  0 serial-data 1+ port,  \ 115200 baud
   3 serial-data 3 + port,                                                 \ 8 bits, no parity
   poll-keys call,
   set-video-mode call,
   machine-segment # push,  es pop,
   clear-screen call,  last-byte [] byte line-feed # mov,
   ax ax xor,  dx dx xor,  cx -1 # mov,  read-slot call,  fetch long-jmp,

\ Prints al, and keeps every register.
label put
   last-byte [] al mov,
   al line-feed # cmp,  put-raw jne,  al return # mov,  put-raw call,  al line-feed # mov,
label put-raw
   pusha,  bl al mov,  dx serial-status # mov,
label sending  in,  al $20 # and,  sending je,
   dx serial-data # mov,  al bl mov,  out,  show call,  popa,  ret,

\ Prints the text that follows its call, up to a 0.
label say  si pop,
label saying  lodsb,  al al test,  said je,  put call,  saying jmp,
label said  si jmp-to,
: say, ( c-addr u -- )  say call,  text,  0 byte, ;

\ Prints ax in decimal, with a line feed or without.
label put-number  put-digits call,  al line-feed # mov,  put jmp,
label put-digits
   cx 10 # mov,  dx dx xor,  cx div,  dx push,  ax ax test,  last-digit je,  put-digits call,
label last-digit  ax pop,  al '0' # add,  put jmp,

\ No Forth means to halt with the program counter, but that is what a jump into empty memory finds.
label halt
   si si test,  halted jne,  cx push,  cx invalid-address # mov,  ?raise call,  cx pop,  halted jmp,

label divided-by-zero
   cx division-by-zero # mov,  ?raise call,
   s\" \ndivision by zero at address " say,
   ax registers[] [] mov,  ax 2 # sub,  put-number call,  cl 1 # mov,

\ The status is in cl. For 0 the power goes off, and any other stays on the screen.
label halted
   cx cl movzx,  leaving jcxz,
   cx push,  s\" \nhalted with status " say,  ax cx mov,  put-number call,  cx pop,
label leaving
   dx qemu-exit # mov,  al cl mov,  out,
   cx cx test,  stay-on jne,
   ax $5301 # mov,  bx bx xor,  power-bios int,
   ax $530E # mov,  bx bx xor,  cx $0102 # mov,  power-bios int,
   ax $5307 # mov,  bx 1 # mov,  cx 3 # mov,  power-bios int,
label stay-on  stopped long-jmp,
