\ The report of an exception in a block.

1 ends" block 1:2:3: error: undefined word: no-such-word\n  1 no-such-word                                                  \n    ^^^^^^^^^^^^\n  in run-tests\n"
s" 1 no-such-word" 1 block 64 + swap move  0 handler !  1 load
