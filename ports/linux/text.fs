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
   ebp not-allowed # cmp,  no-permission je,
   ebp is-a-folder # cmp,  no-file je,
   ebp no-space # cmp,  disk-full je,
   s" : error number " append,  eax ebp mov,  eax neg,  append-number long-jmp,
label no-permission  s" : permission denied" append,  ret,
label no-file        s" : it is no regular file" append,  ret,
label disk-full      s" : no space left on device" append,  ret,
