\ The report of an exception that nothing catches.

1 ends" uncaught.fs:6:17: error: division by zero\n  0 handler ! 2 2 outer\n                  ^^^^^\n  in inner (3 times)\n  in outer\n  in run-tests\n"
: inner ( n1 n2 -- )  ?dup if 1- recurse then 0 / ;
: outer ( n1 n2 -- )  inner 1 ;
0 handler ! 2 2 outer
