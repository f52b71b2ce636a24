\ Your kernel reads this file after bootstrap.fs. It must write its memory to block 0, and halt.

0 0 here write-block  bye
