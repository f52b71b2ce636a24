\ Where things lie, and the numbers of Linux.
\
\ The 64 KiB of memory lie on the stack at a round address, so rsi points into them whatever si holds.
\ Below them, at rsp, is the frame: the 16 registers, and then the whole machine's variables.

$40 constant page ( -- u )  \ the file is mapped at $400000
: mapped ( addr -- operand )  page d# ;
: reg[]  ( register -- operand )  >r >r >r rsp r> r> r> 1 [+*] word ;
: call#, ( n -- )  # push,  rax pop,  syscall, ;

  0 constant sys-read      ( -- n )
  1 constant sys-write     ( -- n )
  2 constant sys-open      ( -- n )
  3 constant sys-close     ( -- n )
  4 constant sys-stat      ( -- n )
  7 constant sys-poll      ( -- n )
 13 constant sys-sigaction ( -- n )
 15 constant sys-sigreturn ( -- n )
 16 constant sys-ioctl     ( -- n )
 39 constant sys-getpid    ( -- n )
 60 constant sys-exit      ( -- n )
 73 constant sys-flock     ( -- n )
 74 constant sys-fsync     ( -- n )
 82 constant sys-rename    ( -- n )
 87 constant sys-unlink    ( -- n )
 89 constant sys-readlink  ( -- n )
 91 constant sys-fchmod    ( -- n )

\ What a call gives that has failed.
 -2 constant no-such-file  ( -- n )
 -4 constant interruption  ( -- n )
 -5 constant device-failed ( -- n )
 -9 constant not-open      ( -- n )
-11 constant not-ready     ( -- n )
-13 constant not-allowed   ( -- n )
-21 constant is-a-folder   ( -- n )
-27 constant too-large     ( -- n )
-28 constant no-space      ( -- n )
-40 constant link-circle   ( -- n )
-122 constant over-quota   ( -- n )

4096 constant /output ( -- u )
4096 constant /path   ( -- u )

\ Code that calls a subroutine has moved rsp, so the variables are reached through rbx.
32 value /frame ( -- u )
: reserve ( u "name" -- )
   create /frame ,  least? if drop else /frame + to /frame then
   does> ( -- operand ) @ >r rbx r> [+] ;
      4 reserve #buffered      \ the bytes of output that wait
      4 reserve on-stderr      \ 1 if they are for standard error
      1 reserve last-byte      \ the last of all the output, or 0
      1 reserve interrupted
      2 reserve raiser         \ where the program takes exceptions, or 0
      2 reserve code-register  \ the register in which it wants the code
      4 reserve file
      4 reserve mode           \ that of the block file that is being replaced, or 0
      8 reserve position       \ in memory, of a transfer
      4 reserve #left
    144 reserve status
     16 reserve name           \ of a block file
    128 reserve trouble        \ the words for the last failure
/output reserve output
  /path reserve link
/path 2* reserve path
/path 2* reserve draft
