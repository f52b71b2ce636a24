\ The console, and the end of a run. Output waits in a buffer, but never for long.

 0 constant stdin     ( -- n )
 1 constant stdout    ( -- n )
 2 constant stderr    ( -- n )
 1 constant may-read  ( -- mask )
 4 constant may-write ( -- mask )
10 constant line-feed ( -- char )
 1 constant failure-status ( -- n )
 2 constant trouble-status ( -- n )
$10000. 2constant tick-length ( -- ud )  \ in instructions

\ Starts the handler of an instruction that has one byte, and gives the value of x again.
: one-byte, ( -- )  rbx rsp mov,  rsp 0 [+] word dec,  ecx rdi reg[] movzx, ;

\ Waits until stream edi is ready for ecx.
label await
   rcx 32 # shl,  rcx rdi or,  rcx push,
   rdi rsp mov,  esi 1 # mov,  edx -1 # mov,  sys-poll call#,
   rcx pop,  ret,

label flush-output
   rsi output lea,
label flush-rest
   edx #buffered mov,  edx edx test,  flushed je,
   edi on-stderr mov,  edi stdout # add,  sys-write call#,
   eax eax test,  unsent js,
   #buffered eax sub,  rsi rax add,  flush-rest jmp,
label flushed  ret,
label unsent
   eax interruption # cmp,  flush-rest je,
   eax not-ready # cmp,  output-failed jne,
   rsi push,  ecx may-write # mov,  await call,  rsi pop,  flush-rest jmp,
label output-failed
   ebp eax mov,  #buffered dword 0 # mov,
   rdi trouble lea,  s" cannot write the output" append,  append-cause call,

\ Prints the words for the last failure, and leaves.
label fail
   ebp trouble-status # mov,
label fail-with-ebp
   flush-output call,
   rdi output lea,  s" error: " append,  rsi trouble lea,  append call,  al line-feed # mov,  stosb,
   rsi output lea,  rdx rdi mov,  rdx rsi sub,  edi stderr # mov,  sys-write call#,
label leave-with-ebp
   edi ebp mov,  sys-exit call#,

\ Sends al.
label put
   last-byte al mov,
   ecx #buffered mov,  rsi output lea,  rsi rcx 0 [+*] al mov,
   ecx inc,  #buffered ecx mov,
   ecx /output # cmp,  flush-output long-je,  ret,

label send  one-byte,  al cl mov,  put call,  fetch long-jmp,

label receive
   one-byte,  ebp edi mov,  flush-output call,
label read-again
   ?interrupt call,
   edi stdin # mov,  rsi status lea,  edx 1 # mov,  sys-read call#,
   eax eax test,  unread js,
   eax dec,  received js,  al rsi 0 [+] mov,
label received  rbp reg[] ax mov,  fetch long-jmp,
label unread
   eax interruption # cmp,  read-again je,
   eax not-ready # cmp,  input-failed jne,
   ecx may-read # mov,  await call,  read-again jmp,
label input-failed
   ebp eax mov,  rdi trouble lea,  s" cannot read the input" append,  append-cause call,
   ebp failure-status # mov,  fail-with-ebp long-jmp,

\ No Forth means to halt with the program counter, but that is what a jump into empty memory finds.
label halt
   one-byte,  ebp ecx mov,
   edi edi test,  meant jne,  ecx invalid-address # mov,  ?raise call,
label meant  flush-output call,  leave-with-ebp long-jmp,

label no-divisor
   rbx rsp mov,  ecx division-by-zero # mov,  ?raise call,
   rdi trouble lea,  s" division by zero at address " append,
   ax rbx 0 [+] mov,  ax 2 # sub,  eax ax movzx,  append-number call,
   ebp failure-status # mov,  fail-with-ebp long-jmp,

label tick
   rbx rsp mov,  flush-output call,
   upper, eax tick-length d# mov,
   ?interrupt call,  fetch long-jmp,
