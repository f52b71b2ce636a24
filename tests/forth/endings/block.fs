\ The report of an exception in a block.

1 ends" block 1:2:3: error: undefined word: oops\n  1 oops                                                          \n    ^^^^\n  in run-tests\n"
s" 1 oops" 1 block 64 + swap move  0 handler !  1 load
