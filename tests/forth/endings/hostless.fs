\ With no host, the system words the error itself.

1 ends" this word needs the host's services: exception -21"
0 1 2 set-order  hosted off  0 ' ms catch nip .cause  1 (bye)
