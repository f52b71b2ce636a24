\ Requests and exceptions.

label tick  poll-keys call,  ?interrupt call,  fetch long-jmp,

\ Ctrl-C also drops what is left of the line.
label ?interrupt
   interrupted [] byte 0 # cmp,  unraised je,
   interrupted [] byte 0 # mov,  wants-key [] byte 0 # mov,  ax line-end [] mov,  line-start [] ax mov,
   cx user-interrupt # mov,

\ Throws cx if the program takes exceptions, and else returns.
label ?raise
   ax raiser [] mov,  ax ax test,  unraised je,
   bx code-register [] mov,  registers[] [bx+] cx mov,  registers[] [] ax mov,
label resume  sp stack-top # mov,  fetch long-jmp,
label unraised  ret,

\ The request is at ax, and the answer replaces its first cell.
label request
   di ax mov,  es:, ax 0 [di+] mov,
   ax hello-request # cmp,      hello je,
   ax has-key-request # cmp,    has-key je,
   ax explain-request # cmp,    explain je,
   ax at-margin-request # cmp,  unraised jne,
   last-byte [] byte line-feed # cmp,  answer-yes je,
label answer-no   es:, 0 [di+] word 0 # mov,  ret,
label hello
   es:, ax 2 [di+] mov,  raiser [] ax mov,
   es:, ax 4 [di+] mov,  ax 15 # and,  ax ax add,  code-register [] ax mov,
label answer-yes  es:, 0 [di+] word -1 # mov,  ret,

label has-key
   ax line-start [] mov,  ax line-end [] cmp,  answer-yes jne,
   key-waits? call,  answer-no je,  wants-key [] byte 1 # mov,  answer-yes jmp,

\ Prints why the last transfer failed, once.
label explain
   trouble [] word 0 # cmp,  answer-no je,  print-trouble call,  answer-yes jmp,
label print-trouble
   ax trouble [] mov,  trouble [] word 0 # mov,  ax jmp-to,
