\ What runs at boot: the scripts of the command line, the prompt, or a saved program.

private
0 2 next-script-request service next-script ( -- fileid flag )
2 scratch terminal    ( -- a-addr )  \ holds true if the console is a terminal
2 scratch interactive ( -- a-addr )  \ holds true while an error is not to end the run

inline prompt ( -- )
   true to-stderr  mid-line? if space then
   state @ if ." compiling" else ." ok <" depth .dec '>' emit then  cr  false to-stderr ;
: converse ( i*x -- j*x )  \ interpret the console to its end
   terminal @ 0= if interpret-lines exit then
   interactive on  begin refill while interpret prompt repeat  interactive off ;

defer leave-with ( n -- )  \ a library may have the last word on the status
' (bye) is leave-with

public
: bye  ( -- )  save-buffers 0 leave-with ;  \ leave Forth, after writing any changed blocks
: quit ( -- )  \ empty the return stack, and interpret the console to its end
   rp0 rp!  handler off  0 pop-inputs  abandon postpone [  converse bye ;

private
: recover ( n rp -- )  report  interactive @ if quit then  1 (bye) ;

\ Memory is not fresh if a wild jump has led to address 0.
: connect ( -- )  \ take up the host's services, if it has any
   hosted @ if  handler off  invalid-address throw  then
   announced? if  hosted on  ['] (raise) hello terminal !  then ;

: run-scripts ( -- )
   connect  hosted @ if
      begin next-script while  ?dup if include-file else converse then  repeat drop
   else  converse  then  bye ;

defer program ( -- )
: run-program ( -- )  connect program bye ;
: image ( -- addr u )  building @ nested-definition ?throw  0 here ;

public
: write-boot-block ( -- )  image write-image ;  \ save the system as it is now to block 0
: save-system ( c-addr u -- )  image 2swap replace-file throw ;  \ save the system as it is now to the named file
: save-program ( xt c-addr u -- )  \ save an image that runs xt at boot, and then leaves
   rot is program  action-of main >r  ['] run-program is main  ['] save-system catch  r> is main  throw ;

[scaffolding
: finish-system ( -- )
   depth abort" the source leaves the stack unbalanced"
   only definitions  here fence !  ['] run-scripts is main  ['] recover is uncaught
   check-returns unlink-scaffolding write-boot-block ;
scaffolding]
