\ quit goes on with the console, which is quit.in, and bye leaves.

0 ends" 7 0 "
7 quit 8
