\ On a terminal each line is answered, and an error does not end the run. The console is prompt.in.

0 ends" ok <0>\n"
get-order 1 swap 1+ set-order  terminal on  quit
