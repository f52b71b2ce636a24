require ../bootstrap.fs

\ Only your booted kernel reads this file, before all else. No comment comes first, since it may not know them yet.
\ It must become a host here, and grow.fs lists the words that it needs for that.

require grow.fs
