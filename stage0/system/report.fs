\ The report of an uncaught exception: its place, its cause, the line, and the running words.

private
3 0 advise-request service advise ( n c-addr u -- )  \ print a hint about the name, if the host has one

\ The word buffer is free by now.
: spare ( -- c-addr u )  word-buffer max-counted ;

\ An exported image has no host, and brings words of its own for every code.
: .code ( n -- )  dup unsupported = if  ." this word needs the host's services: "  then  ." exception " 0 .r ;
defer .hostless ( n -- )
' .code is .hostless

\ A program may throw these two codes too. The last name that was read is then a word that has run.
: culprit ( n -- c-addr u )  \ the name that an error is about, which is empty if there is none
   token find-name ?dup if  name>interpret 0= compile-only-word and  else  undefined-word  then
   = token rot and ;

\ The host words the cause, since it may know more: which file, and why.
: .cause ( n -- )
   dup aborted-with-text = complaint @ and if  drop complaint 2@ type exit  then
   hosted @ if  spare drop over spare explanation type  else  dup .hostless  then
   dup culprit dup if ." : " then type
   unexpected-end = building @ and if  ." : " latest @ title type  then ;

: token-offset ( frame -- u )  dup frame>token swap cell+ @ - ;
: frame>line ( frame -- c-addr u )  \ the source's line, or in a block the line that holds the name
   dup frame>block if
      dup token-offset [ /block-line negate ] literal and  swap cell+ @ + /block-line
   else  2@  then ;

\ Every byte of UTF-8 starts a character, but those of the form 10xxxxxx.
: starts-char? ( c-addr -- flag )   c@ %11000000 and %10000000 <> ;
: characters   ( end c-addr -- n )  0 -rot ?do  i starts-char? -  loop ;

inline .place ( frame -- )  \ file, line and column
   dup frame>block if
      ." block " dup frame>block 0 u.r ':' emit  dup token-offset /block-line / 1+ 0 .r
   else  spare drop over frame>id spare line-place type  then
   ':' emit  dup frame>token swap frame>line drop characters 1+ 0 .r ." : " ;

9 equate tab-key
inline .marked ( frame -- )  \ the line, and marks under the name
   dup frame>line 2dup 2 spaces type cr 2 spaces  rot frame>token >r
   r@ 2 pick ?do  i starts-char? if  i c@ dup tab-key <> if drop bl then emit  then  loop
   + r@ swap false (skip) r> characters 0 ?do '^' emit loop  cr ;

inline caller ( x -- xt | 0 )  \ the program's own word that a cell of the return stack goes back into
   dup fence @ here within if  dup word-at  tuck /colon-code + u>  over kind colon-kind = and and
   else  drop 0  then ;
: .repeats ( n -- )  \ end the line of a word that came n times in a row
   dup 1 > if  space ." (" dup . ." times)"  then  if cr then ;
inline .callers ( rp -- )  \ nothing if rp has left its stack by far
   dup rp0 [ stack-bit 2* ] literal - rp0 within 0= if  drop rp0  then
   0 0 rot rp0 swap ?do
      i @ caller ?dup if
         rot over = if  swap 1+  else  swap .repeats 2 spaces ." in " dup title type 1  then
      then
   2 +loop  nip .repeats ;

: report ( n rp -- )
   base @ >r decimal  mid-line?  true to-stderr  if cr then
   [: frame>id 1+ ;] innermost  dup cell+ @ 0<>  over frame>block hosted @ or and if dup .place then
   ." error: " 2 pick .cause cr  dup @ if .marked else drop then
   swap hosted @ if dup culprit advise else drop then
   .callers  false to-stderr  r> base ! ;
