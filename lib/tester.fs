\ Tests for programs. A failure goes to standard error, and the run then ends with status 1.
\
\     t{ 1 2 + -> 3 }t
\     1e-9 float-tolerance  t{ 2e fsqrt fdup f* -> 2e }t

include support/guarded.fs
include support/begin.fs
private
[undefined] leave-with [if]
   :noname true abort" tester.fs needs a newer system: run bootstrap upgrade, and then bootstrap all" ; execute
[then]
include ../tests/forth/harness/results.fs
require tester/reporting.fs

public
: t{ ( -- )  \ start a test
   t:unended ?fail  note-place  1 #tests +!  t:start ;
: -> ( i*x -- ) ( F: i*r -- )  \ take what the code under test has left
   t:open? 0= if note-place then  t:turn ?fail ;
: }t ( i*x -- ) ( F: i*r -- )  \ end a test, which fails unless it has left the same again
   t:open? 0= if note-place then  t:close >r ?fail  r> if t:comparison ?differ then ;
: float-tolerance ( F: r -- )  \ let floats differ by less than r, or by that share if r is negative; 0e is exact
   t:tolerate ;

private
: verdict ( n1 -- n2 )  t:unended ?fail  #failed @ if  .summary  dup 0= -  then ;
:noname ( n -- )  verdict defers leave-with ; hook leave-with

\ A comment that is left open hides every test up to the ) of a later one.
: comment-line ( "text" -- c-addr u flag )  ')' parse  2dup + source + <> ;  \ and is the comment closed?
: runaway? ( "text" -- flag )  \ skip the later lines of a comment
   false begin  refill while
      comment-line >r  s" (" search nip nip or  r> if exit then
   repeat  drop true ;

public
: (bye) ( n -- )  verdict (bye) ;
: ( ( "text" -- )
   source-id -1 = blk @ or if  postpone ( exit  then
   comment-line nip nip if exit then
   t:open? 0= if note-place then  runaway? if  s" the comment never ends: add the missing )" ?fail  then ; immediate
