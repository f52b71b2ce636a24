\ The machine as an executable for x86-64 Linux. Its image follows it in the file.
\
\ The 64 KiB of memory lie on the stack at a round address, so rsi points into them whatever
\ si holds. The 16 registers lie below them at rsp, in four bytes each.

$40 constant page  ( -- u )  \ the file is mapped at $400000
64 constant /registers ( -- u )
 1 constant sys-write  ( -- n )
 2 constant sys-open   ( -- n )
 3 constant sys-close  ( -- n )
60 constant sys-exit   ( -- n )
82 constant sys-rename ( -- n )
: mapped ( addr -- operand )  page d# ;
: reg[]  ( register -- operand )  >r >r >r rsp r> r> r> 2 [+*] ;
: call#, ( n -- )  # push,  rax pop,  syscall, ;

\ The ELF header: 64 bits, little-endian, an executable for x86-64 with one segment.
   $7F byte,  s" ELF" text,  2 byte,  1 byte,  1 byte,
   16 pad-to,
   2 word,  $3E word,  1. dword,
   start page qword,                   \ where to start
   segment 0 qword,                    \ where the segment is described
   0. qword,  0. dword,                \ no sections, no flags
   segment word,  56 word,  1 word,    \ the sizes of the two headers, and one segment
   64 pad-to,
label segment
   1. dword,  5. dword,                \ load it, to be read and executed
   0. qword,                           \ from the start of the file
   0 page qword,  0. qword,            \ to this address
   image 0 image-size 0 d+ qword,      \ this many bytes in the file
   image 0 image-size 0 d+ qword,      \ and in memory
   0. qword,                           \ at any alignment

\ READ and WRITE. ebp is the system call that moves a byte: 0 to read, and 1 to write.
\ A write goes to .blockN.bin, which then replaces blockN.bin.
label transfer
   ebx ecx mov,                        \ the count
   eax rdx reg[] mov,                  \ the block
   rdi rsp -80 [+] lea,                \ room for its name
   rdi push,  rsi push,  rdi push,
   s" .bin" text# push,
   10 # push,  rcx pop,
label digit
   extend-to-dx,  ecx div,
   edx '0' # add,  rdx push,
   eax eax test,  digit jne,
   al '.' # mov,  ecx ebp mov,  rep, stosb,
   eax s" bloc" text# mov,  stos,
   al 'k' # mov,  stosb,
label spell                            \ the digits, and then the ending with its zeros
   rax pop,  rdi 0 [+] rax mov,  scasb,
   al '.' # cmp,  spell jne,
   rdi pop,
   esi ebp $241 times,                 \ for a write: create it, empty
   dx $1B6 # mov,                      \ with mode 666
   sys-open call#,
   edi exchange,  rsi pop,
   1 # push,  rdx pop,
label each-byte
   ebx dec,  close js,
   eax ebp mov,  syscall,  si inc,
   eax ebp cmp,  each-byte jge,        \ a missing block, or a failed write, ends it early
label close
   sys-close call#,
   rsi pop,
   ebp dec,  fetch jne,
   ebx inc,  unwritten jne,
   rsi push,  rdi pop,  lodsb,         \ the name without its dot
   sys-rename call#,
   eax eax test,  fetch je,
label unwritten                        \ name the file on standard error, and exit with 2
   2 # push,  rdi pop,  dl 15 # mov,
   sys-write call#,
   leave-with-edi long-jmp,

label start
   rsp $20000. d# sub,  sp /registers negate # mov,
   rdi rsp /registers [+] lea,
   esi image mapped mov,  ecx image-size 0 d# mov,  rep, movsb,

\ Leaves the fields x, y and z in ebx, ebp and edx, the value of x in ecx, and that of y in eax and si.
label fetch
   rsi rsp /registers [+] lea,  si rsp 0 [+] mov,
   eax rsi 0 [+] byte movzx,  si inc,
   ebx eax mov,  ebx 15 # and,  eax 4 # shr,
   ecx handlers mapped mov,  cl rcx rax 0 [+*] mov,
   edx rsi 0 [+] byte movzx,
   ebp edx mov,  ebp 4 # shr,  edx 15 # and,
   cl two-bytes # cmp,  fetched jb,  si inc,
label fetched
   rsp 0 [+] si mov,  edi ecx mov,
   eax rbp reg[] mov,  ecx rbx reg[] mov,  si ax mov,
   rdi jmp-to,

\ The low byte of each handler's address. They share the rest with this table.
label handlers
   do-halt byte,  do-ldc byte,  do-ld byte,   do-st byte,
   do-cp byte,    do-add byte,  do-sub byte,  do-mul byte,
   do-div byte,   do-nand byte, do-shl byte,  do-shr byte,
   do-in byte,    do-out byte,  do-read byte, do-write byte,

label do-halt  edi ecx mov,
label leave-with-edi  sys-exit call#,
label do-in    eax eax xor,  console jmp,
label do-out   1 # push,  rax pop,
label console                          \ the call to read or write has the number of its stream
   edi eax mov,  rcx push,  rsp push,  rsi pop,  dl 1 # mov,  syscall,  rcx pop,
   edi edi test,  next jne,
   eax dec,  extend-to-dx,  eax cl movzx,  eax edx or,
label to-x     rbx reg[] ax mov,
label next     fetch jmp,

label two-bytes
label do-ldc   eax ebp 16 times,  eax edx add,  eax al movsx,  to-x jmp,
label do-ld    al rsi 0 [+] mov,  si inc,  ah rsi 0 [+] mov,  rdx reg[] ax mov,
label step-y   eax rbx reg[] mov,  rbp reg[] ax add,  next jmp,
label do-st    eax rdx reg[] mov,  rsi 0 [+] al mov,  si inc,  rsi 0 [+] ah mov,  step-y jmp,
label do-cp    to-z jcxz,  next jmp,
label do-sub   ecx neg,
label do-add   eax ecx add,
label to-z     rdx reg[] ax mov,  next jmp,
label do-nand  eax ecx and,  eax not,  to-z jmp,
label do-mul   eax ecx imul,  to-z jmp,
label do-div   extend,  ecx cx movsx,  rdx push,  extend-to-dx,  ecx idiv,  rdx pop,  to-z jmp,
label do-shl   eax cl shl,  shifted jmp,
label do-shr   eax cl shr,
label shifted  ecx 16 # cmp,  to-z jb,  eax eax xor,  to-z jmp,
label do-read  ebp ebp xor,  to-transfer jmp,
label do-write 1 # push,  rbp pop,
label to-transfer  transfer long-jmp,

label image
handlers 8 rshift do-write 8 rshift = check" the handlers must share a high byte with their table"
