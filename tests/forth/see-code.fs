\ see, on a word in machine code.

code bump ( n1 -- n2 )  tos tos two add,  next, end-code
t{ see bump -> }t   prints" code bump \n    tos tos two add,\n    next,\nend-code \n"

\ With no host to decode them, there are the bytes.
get-order  0 1 2 set-order  hosted constant connected ( -- a-addr )  set-order
code hollow ( -- )  end-code
t{ connected off  see hollow  connected on -> }t   prints" code hollow \nend-code \n"
