\ Requests and exceptions.

      2 constant sigint  ( -- n )
     25 constant sigxfsz ( -- n )
      1 constant ignoring ( -- n )
  $5401 constant get-terminal-mode ( -- n )
  $541B constant count-waiting     ( -- n )
$4000000. 2constant has-restorer ( -- ud )

\ Throws ecx if the program takes exceptions, and else returns.
label ?raise
   ax raiser mov,  ax ax test,  unraised je,
   rsp rbx mov,  edi code-register word movzx,  rdi reg[] cx mov,  rsp 0 [+] ax mov,  fetch long-jmp,
label ?interrupt
   interrupted byte 0 # cmp,  unraised je,
   interrupted byte 0 # mov,  ecx user-interrupt # mov,  ?raise jmp,
label unraised  ret,

\ Gives signal edi the handler in rdx.
label handle-signal
   0 # push,  signal-ends mapped push,  has-restorer d# push,  rdx push,
   rsi rsp mov,  edx edx xor,  upper, edx 8 # mov,  sys-sigaction call#,  \ r10 has the size of a mask
   rsp 32 # add,  ret,
label on-interrupt  rbx rsp mov,  bx /frame negate # mov,  interrupted byte 1 # mov,  ret,
label signal-ends   sys-sigreturn call#,

\ A limit on the size of files is then an error like any other.
label prepare
   rbx rsp mov,  last-byte byte line-feed # mov,
   edi sigxfsz # mov,  edx ignoring # mov,  handle-signal call,  tick long-jmp,

\ The request is at rsi, and the answer replaces its first cell.
label request
   position rsi mov,  eax rsi 0 [+] word movzx,
   eax hello-request # cmp,      hello je,
   eax to-stderr-request # cmp,  to-stderr je,
   eax has-key-request # cmp,    has-key long-je,
   eax explain-request # cmp,    explain long-je,
   eax at-margin-request # cmp,  at-margin long-je,
   fetch long-jmp,

\ Only a terminal's Ctrl-C is an exception.
label hello
   ax rsi 2 [+] mov,  raiser ax mov,
   ax rsi 4 [+] mov,  ax 15 # and,  code-register ax mov,
   edi stdin # mov,  esi get-terminal-mode # mov,  rdx status lea,  sys-ioctl call#,
   eax eax test,  answer-no jne,
   edi sigint # mov,  edx on-interrupt mapped mov,  handle-signal call,  answer-yes jmp,

label to-stderr
   ebp ebp xor,  rsi 2 [+] word 0 # cmp,  stream-chosen je,  ebp inc,
label stream-chosen  flush-output call,  on-stderr ebp mov,

label answer-no   eax eax xor,  answer jmp,
label answer-yes  eax -1 # mov,
label answer      rsi position mov,  rsi 0 [+] ax mov,  fetch long-jmp,

label at-margin  last-byte byte line-feed # cmp,  answer-yes je,  answer-no jmp,

label has-key
   flush-output call,
   status dword 0 # mov,
   edi stdin # mov,  esi count-waiting # mov,  rdx status lea,  sys-ioctl call#,
   status dword 0 # cmp,  answer-yes jne,  answer-no jmp,

\ Prints the words for the last failure, once.
label explain
   rsi trouble lea,  rsi 0 [+] byte 0 # cmp,  answer-no je,
label explaining
   lodsb,  al al test,  explained je,  rsi push,  put call,  rsi pop,  explaining jmp,
label explained  trouble al mov,  answer-yes long-jmp,
