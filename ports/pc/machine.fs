\ The 16 instructions.

\ Leaves twice the fields x and y in si and di, the second byte in dl, the value of x in cx, and that of y in ax and bx.
label fetch
   ticks [] word dec,  tick long-je,
   bx registers[] [] mov,  es:, al 0 [bx+] mov,  bx inc,  es:, dl 0 [bx+] mov,
   si ax mov,  si 15 # and,  si si add,
   di ax mov,  di 3 # shr,  di 30 # and,  bp handlers [di+] mov,
   bp two-bytes # cmp,  fetched jb,  bx inc,
label fetched
   registers[] [] bx mov,
   di dx mov,  di 3 # shr,  di 30 # and,
   ax registers[] [di+] mov,  cx registers[] [si+] mov,  bx ax mov,
   bp jmp-to,

label do-halt  halt long-jmp,
label do-out   al cl mov,  put call,  fetch jmp,
label do-in    get call,
label to-x     registers[] [si+] ax mov,
label next     fetch jmp,

label two-bytes
label do-ldc   al dl mov,  extend,  to-x jmp,
label do-ld    es:, al 0 [bx+] mov,  bx inc,  es:, ah 0 [bx+] mov,
clips? [if]    bx bx test,  loaded jne,  ax ax xor,  label loaded  [then]
               z-to-bx call,  0 [bx+] ax mov,
label step-y   ax registers[] [si+] mov,  registers[] [di+] ax add,  next jmp,
label do-st    z-to-bx call,  cx 0 [bx+] mov,  bx ax mov,
               es:, 0 [bx+] cl mov,  bx inc,  es:, 0 [bx+] ch mov,  step-y jmp,
label do-cp    to-z jcxz,  next jmp,
label do-sub   cx neg,
label do-add   ax cx add,
label to-z     z-to-bx call,  0 [bx+] ax mov,  next jmp,
label do-nand  ax cx and,  ax not,  to-z jmp,
label do-mul   ax cx imul,  to-z jmp,
label do-shl   ax cl shl,  shifted jmp,
label do-shr   ax cl shr,
label shifted  cx 16 # cmp,  to-z jb,  ax ax xor,  to-z jmp,

\ The processor would refuse to divide -32768 by -1.
label do-div   no-divisor jcxz,  cx -1 # cmp,  negated je,
               dx push,  extend-to-dx,  cx idiv,  dx pop,  to-z jmp,
label negated  ax neg,  to-z jmp,
label no-divisor  divided-by-zero long-jmp,

label do-read  z-to-bx call,  dx 0 [bx+] mov,  read-slot call,  fetch long-jmp,
label do-write z-to-bx call,  dx 0 [bx+] mov,  write-slot call,  fetch long-jmp,

label z-to-bx  bx dx mov,  bx 15 # and,  bx bx add,  bx registers[] # add,  ret,

label handlers
   do-halt word,  do-ldc word,   do-ld word,    do-st word,
   do-cp word,    do-add word,   do-sub word,   do-mul word,
   do-div word,   do-nand word,  do-shl word,   do-shr word,
   do-in word,    do-out word,   do-read word,  do-write word,
