\ The machine as an executable for x86-64 Linux. Its image follows it in the file.
\ layout.fs says where the memory and the registers lie.
least: \ This is the least machine. It has what a build needs, and no care for the edges, since the hashes check its work.
least: \ READ does nothing, and WRITE sends any block to the file that is open as number 3.

\ The ELF header: 64 bits, little-endian, an executable for x86-64 with one segment.
   $7F byte,  s" ELF" text,  2 byte,  1 byte,  1 byte,
   16 pad-to,
   2 word,  $3E word,  1. dword,
   start page qword,                   \ where to start
   segment 0 qword,                    \ where the segment is described
   0. qword,  0. dword,                \ no sections, no flags
   64 word,  56 word,                  \ the sizes of the two headers
whole: 1 word,  64 pad-to,             \ one segment
least: \ The number of segments comes next, and the segment's own first number serves for that.
label segment
   1. dword,  5. dword,                \ load it, to be read and executed
   0. qword,                           \ from the start of the file
   0 page qword,  0. qword,            \ to this address
   image 0 image-size 0 d+ qword,      \ this many bytes in the file
   image 0 image-size 0 d+ qword,      \ and in memory
whole: 0. qword,  256 pad-to,          \ at any alignment

\ The low byte of each handler's address. They share the rest with this table.
label handlers
   do-halt byte,  do-ldc byte,  do-ld byte,   do-st byte,
   do-cp byte,    do-add byte,  do-sub byte,  do-mul byte,
   do-div byte,   do-nand byte, do-shl byte,  do-shr byte,
   do-in byte,    do-out byte,  do-read byte, do-write byte,

\ A handler finds the fields x, y and z in edi, ebp and edx, the value of x in ecx, and that of y in eax and si.
whole: label do-halt   halt long-jmp,
whole: label do-in     receive long-jmp,
whole: label do-out    send long-jmp,
whole: label do-read   read-block-file long-jmp,
whole: label do-write  write-block-file long-jmp,
least: label do-halt  edi ecx mov,  sys-exit call#,
least: label do-in    eax eax xor,  rdi reg[] ax mov,  console jmp,
least: label do-out   1 # push,  rax pop,
least: label console                   \ the call to read or write has the number of its stream
least:    rsi rdi reg[] lea,  edi eax mov,  dl 1 # mov,  syscall,
least:    eax dec,  rsi 0 [+] ax or,   \ at the end of input x becomes -1
least:    rsp 0 [+] dword dec,  fetch jmp,  \ these instructions have one byte
least: label do-write edx ecx mov,  3 # push,  rdi pop,  sys-write call#,
least: label do-read  fetch jmp,

label do-ld
whole:    si -1 # cmp,  load-wrapping long-je,
   ax rsi 0 [+] mov,
label loaded   rdx reg[] ax mov,
label step-y   ax rdi reg[] mov,  rbp reg[] ax add,
whole:    ebp edx imul,  ebp ebp test,  go-on long-jne,
   fetch jmp,
label do-st    ax rdx reg[] mov,
whole:    si -1 # cmp,  store-wrapping long-je,
   rsi 0 [+] ax mov,  step-y jmp,
label do-ldc   eax ebp 16 times,  al dl add,  extend-byte,  edx edi mov,  to-z jmp,
label do-cp    to-z jcxz,  fetch jmp,
label do-nand  eax ecx and,  eax not,  to-z jmp,
label do-mul   eax ecx imul,  to-z jmp,
label do-div
whole:    ecx ecx test,  no-divisor long-je,
   extend,  ecx cx movsx,  rdx push,  extend-to-dx,  ecx idiv,  rdx pop,  to-z jmp,
label do-shl   eax cl shl,  shifted jmp,
label do-shr   eax cl shr,
label shifted
whole:    ecx 16 # cmp,  to-z jb,  eax eax xor,
   to-z jmp,
label do-sub   ecx neg,
label do-add   eax ecx add,
label to-z     rdx reg[] ax mov,
whole:    edx edx test,  go-on jne,

whole: \ r9 has a copy of the program counter, so an instruction that cannot have jumped need not wait for its own store.
whole: \ r8 counts the instructions up to the next tick.
label fetch
whole:    eax rsp 0 [+] word movzx,  upper, ecx eax mov,
whole: label go-on
whole:    upper, eax dec,  tick long-je,
whole:    upper, eax cx movzx,  rsi rsp /frame [+] lea,  si ax mov,
whole:    eax 2 # add,  rsp 0 [+] ax mov,  upper, ecx eax mov,
least:    rsi rsp /frame [+] lea,  si rsp 0 [+] mov,  rsp 0 [+] word 2 # add,
   eax rsi 0 [+] byte movzx,
whole:    si inc,  edx rsi 0 [+] byte movzx,
least:    edx rsi 1 [+] byte movzx,
   edi eax mov,  edi 15 # and,  eax 4 # shr,
   ebx handlers mapped mov,  bl rbx rax 0 [+*] mov,
   ebp edx mov,  ebp 4 # shr,  edx 15 # and,
   eax rbp reg[] movzx,  ecx rdi reg[] movzx,  si ax mov,
   rbx jmp-to,

label start
   rsp $20000. d# sub,  sp /frame negate # mov,
   rdi rsp /frame [+] lea,
   esi image mapped mov,  cx image-size # mov,  rep, movsb,
whole:    prepare long-jmp,
least:    fetch jmp,

whole: label load-wrapping   al rsi 0 [+] mov,  si inc,  clips? [if]  ax ax xor,  [else]  ah rsi 0 [+] mov,  [then]  loaded long-jmp,
whole: label store-wrapping  rsi 0 [+] al mov,  si inc,  rsi 0 [+] ah mov,  step-y long-jmp,
whole: include text.fs  include console.fs  include requests.fs  include blocks.fs

label image
handlers 8 rshift do-add 8 rshift = check" the handlers must share a high byte with their table"
