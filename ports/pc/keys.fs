\ Input, from the keyboard and the serial port. It comes a line at a time, with echo and backspace, as from a terminal.

  3 constant interrupt-key ( -- char )
  4 constant end-of-input  ( -- char )
127 constant delete        ( -- char )

\ Takes the keys that wait into the ring, as far as that has room. Keeps every register.
\ A port that is not there reads as all ones.
label poll-keys  pusha,
label polling
   al keys-in [] mov,  al inc,  al keys-out [] cmp,  polled je,
   ah 1 # mov,  keyboard-bios int,  no-key je,
   ah 0 # mov,  keyboard-bios int,  al al test,  polling je,  got-key jmp,
label no-key
   dx serial-status # mov,  in,  al -1 # cmp,  polled je,  al 1 # and,  polled je,
\ qemu's BIOS may poll this port at each tick of the clock, and would take its input. So once the port is in use
\ the clock is masked. Until then it runs, since a USB keyboard needs it.
   dx interrupt-mask # mov,  in,  al 1 # or,  out,
   dx serial-data # mov,  in,
label got-key
   al interrupt-key # cmp,  keep-key jne,  raiser [] word 0 # cmp,  polling je,
   interrupted [] al mov,  al keys-in [] mov,  keys-out [] al mov,  polled jmp,
label keep-key
   bx keys-in [] byte movzx,  key-ring [bx+] al mov,  keys-in [] byte inc,  polling jmp,
label polled  popa,  ret,

\ Sets the zero flag if no key waits.
label key-waits?
   poll-keys call,  ?interrupt call,  al keys-in [] mov,  al keys-out [] cmp,  ret,

\ Waits for a key, and gives it in al. Enter is a line feed, whichever way it is sent.
label raw-key
   key-waits? call,  raw-key je,
   bx push,  bx keys-out [] byte movzx,  al key-ring [bx+] mov,  keys-out [] byte inc,  bx pop,
   ah last-key [] mov,  last-key [] al mov,
   ax return 8 lshift line-feed + # cmp,  raw-key je,
   al return # cmp,  key-taken jne,  al line-feed # mov,
label key-taken  ret,

label single-key
   wants-key [] byte 0 # mov,  raw-key call,  ah 0 # mov,
   al end-of-input # cmp,  key-taken jne,
label at-the-end  ax -1 # mov,  ret,

\ Gives the next byte of the line in ax, or -1 for Ctrl-D at its start. Keeps si.
label get
   bx line-start [] mov,  bx line-end [] cmp,  buffered long-jne,
   wants-key [] byte 0 # cmp,  single-key jne,
   bx line # mov,
label typing
   raw-key call,
   al line-feed # cmp,  entered je,  al escape # cmp,  typing je,
   al backspace # cmp,  rub-out je,  al delete # cmp,  rub-out je,
   al end-of-input # cmp,  ordinary jne,  bx line # cmp,  typing jne,  at-the-end jmp,
label ordinary
   bx line-limit 1- # cmp,  typing je,  0 [bx+] al mov,  bx inc,  put call,  typing jmp,
label rub-out  \ a character of UTF-8 may have several bytes
   bx line # cmp,  typing je,  bx dec,  al 0 [bx+] mov,
   al $C0 # and,  al $80 # cmp,  rub-out je,
   si push,  s\" \b \b" say,  si pop,  typing jmp,
label entered
   0 [bx+] al mov,  put call,  bx inc,  line-end [] bx mov,  bx line # mov,
label buffered
   ax 0 [bx+] byte movzx,  bx inc,  line-start [] bx mov,  ret,
