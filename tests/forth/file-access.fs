\ File-Access.

0 value file
t{ s" a.txt" w/o create-file swap to file -> 0 }t
t{ s" one" file write-line  s\" two\r\n3 4 +" file write-file  file flush-file  file close-file -> 0 0 0 0 }t
t{ s" a.txt" r/w bin open-file swap to file  file file-size -> 0 14. 0 }t
t{ pad 80 file read-line  pad 80 file read-line  file file-position -> 3 true 0  3 true 0  9. 0 }t
t{ s" 5" file write-file  0. file reposition-file  pad 2 file read-file  pad c@ -> 0 0 2 0 'o' }t
t{ 9. file reposition-file  file include-file -> 0 9 }t
t{ file close-file -> -37 }t
t{ s" a.txt" s" b.txt" rename-file  s" a.txt" file-status nip  s" a.txt" r/o open-file nip -> 0 -38 -38 }t
t{ s" b.txt" r/w open-file swap to file  70000. file resize-file  file file-size  file close-file -> 0 0 70000. 0 0 }t
t{ s" b.txt" delete-file  s" ." r/o open-file nip -> 0 -37 }t

t{ s" 1+" s" step.fs" replace-file -> 0 }t
marker forget-step
t{ 0 require step.fs require ./step.fs include step.fs -> 2 }t
forget-step
t{ 0 s" step.fs" required -> 1 }t

variable rounds
: once-more ( i*x -- )  1 rounds +!  rounds @ 2 < if restore-input throw then ;
t{ save-input
   rounds @ drop
   once-more rounds @ -> 2 }t
t{ source-id 0> ( a comment
   over two lines ) -> true }t
