\ The start of a library. To the end of its file, numbers are decimal and the system's names mean the system's words,
\ whatever the program has set or redefined. On another Forth, or the first release of this one, it does nothing.

[defined] find-in [if]  parse-name hooks #1 find-in [if]
   get-current get-order  #0 #1 #2 set-order  require guard.fs  guard
[then] [then]
