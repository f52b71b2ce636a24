\ Building a text at rdi. Each subroutine ends it with a 0, and leaves rdi there.

\ Appends the text at rsi.
label append
   lodsb,  stosb,  al al test,  append jne,
   rdi dec,  ret,

\ Appends the text that follows its call.
label append-next  rsi pop,  append call,  rsi jmp-to,
: append, ( c-addr u -- )  append-next call,  text,  0 byte, ;

\ Appends eax in decimal.
label append-number
   ecx 10 # mov,  edx edx xor,  ecx div,  rdx push,
   eax eax test,  last-digit je,  append-number call,
label last-digit
   rax pop,  al '0' # add,  stosb,  rdi 0 [+] byte 0 # mov,  ret,

\ Appends the cause of a failure, for which a call gave ebp.
label append-cause
   s" :" append,  s"  " append,
   ebp not-open # cmp,     closed long-je,
   ebp not-allowed # cmp,  no-permission long-je,
   ebp is-a-folder # cmp,  no-file long-je,
   ebp too-large # cmp,    over-limit long-je,
   ebp no-space # cmp,     disk-full long-je,
   ebp link-circle # cmp,  circle long-je,
   s" error number " append,  eax ebp mov,  eax neg,  append-number long-jmp,
label closed         s" it is closed" append,  ret,
label no-permission  s" permission denied" append,  ret,
label no-file        s" it is a folder or the like" append,  ret,
label over-limit     s" file too large" append,  ret,
label disk-full      s" no space left on device" append,  ret,
label circle         s" its links go round in a circle" append,  ret,
