\ Words that a build cannot have, since it has no files, keyboard or heap.
\ A definition may use them, and running one stops the build.

: refuse ( c-addr u -- )  s"  cannot run in a build, which has no files, keyboard or heap" fail ;
: absent ( "names" -- )
   begin  peek-name nip while  :  newest @ >name postpone 2literal postpone refuse  postpone ;  repeat ;

absent r/o w/o r/w bin open-file create-file close-file delete-file file-status file-size
absent read-file read-line write-file write-line emit-file key-file flush-file slurp-file stdin stdout stderr
absent included required key key? accept allocate free resize catch dump bye (bye)

: throw ( n -- )  ?dup if  cr ." uncaught exception " . abort  then ;
