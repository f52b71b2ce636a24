\ The console: the keyboard and the first serial port in, and that port and the screen out.
\ Input comes a line at a time, with echo and backspace, as from a terminal.

$3F8 constant serial-data   ( -- port )
$3FD constant serial-status ( -- port )
 $21 constant interrupt-mask ( -- port )
 $F4 constant qemu-exit     ( -- port )
  4 constant end-of-input ( -- char )
  8 constant backspace    ( -- char )
 10 constant line-feed    ( -- char )
 13 constant return       ( -- char )
127 constant delete       ( -- char )
: port, ( byte port -- )  swap >r >r  dx r> # mov,  al r> # mov,  out, ;

\ qemu's BIOS may poll the serial port at each tick of the clock, and would take its input. So the clock is masked.
label start-drivers
   dx interrupt-mask # mov,  in,  al 1 # or,  out,
   $80 serial-data 3 + port,  1 serial-data port,  0 serial-data 1+ port,  \ 115200 baud
   3 serial-data 3 + port,                                                 \ 8 bits, no parity
   machine-segment # push,  es pop,
   clear-screen call,
   ax ax xor,  dx dx xor,  cx -1 # mov,  read-slot long-jmp,

\ Prints al, and keeps every register.
label put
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

\ Prints ax in decimal, and a line feed.
label put-number  put-digits call,  al line-feed # mov,  put jmp,
label put-digits
   cx 10 # mov,  dx dx xor,  cx div,  dx push,  ax ax test,  last-digit je,  put-digits call,
label last-digit  ax pop,  al '0' # add,  put jmp,

\ Waits for a byte in al. A port that is not there reads as all ones.
label raw-key
   ah 1 # mov,  keyboard-bios int,  no-key je,
   ah 0 # mov,  keyboard-bios int,  al al test,  raw-key je,  ret,
label no-key
   dx serial-status # mov,  in,  al -1 # cmp,  raw-key je,  al 1 # and,  raw-key je,
   dx serial-data # mov,  in,  ret,

\ Gives the next byte of the line in ax, or -1 for Ctrl-D at its start. Keeps si.
label get
   bx line-start [] mov,  bx line-end [] cmp,  buffered jne,
   bx line # mov,
label typing
   raw-key call,
   ah last-key [] mov,  last-key [] al mov,
   ax return 8 lshift line-feed + # cmp,  typing je,
   al return # cmp,  entered je,  al line-feed # cmp,  entered je,
   al backspace # cmp,  rub-out je,  al delete # cmp,  rub-out je,
   al end-of-input # cmp,  ordinary jne,  bx line # cmp,  typing jne,  ax -1 # mov,  ret,
label ordinary
   bx line-limit 1- # cmp,  typing je,  0 [bx+] al mov,  bx inc,  put call,  typing jmp,
label rub-out  \ a character of UTF-8 may have several bytes
   bx line # cmp,  typing je,  bx dec,  al 0 [bx+] mov,
   al $C0 # and,  al $80 # cmp,  rub-out je,
   si push,  s\" \b \b" say,  si pop,  typing jmp,
label entered
   al line-feed # mov,  0 [bx+] al mov,  put call,  bx inc,  line-end [] bx mov,  bx line # mov,
label buffered
   ax 0 [bx+] byte movzx,  bx inc,  line-start [] bx mov,  ret,

label divided-by-zero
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
