\ Compiling calls, literals and strings, and the defining words.

defer compile, ( xt -- )
' , is compile,

code inline-text ( -- c-addr u )  \ the string after the caller's call, which it then skips
   x r ld,  y x pop,  x pushd,  y pushd,  x x y add,  x r st,  next,
end-code compile-only

: (postpone) ( -- )           r> dup cell+ >r @ compile, ;  word-operand takes
: (s")       ( -- c-addr u )  inline-text ;  string-operand takes
: (.")       ( -- )           inline-text type ;  string-operand takes
: (abort")   ( flag -- )      inline-text rot if complaint 2! -2 throw then 2drop ;  string-operand takes

macro compiler ( -- )  immediate compile-only ;

: [ ( -- )  false state ! ; immediate
: ] ( -- )  true state !  0 last-op ! ;

: literal  ( x -- )       postpone (lit) , ; compiler
: [']      ( "name" -- )  ' postpone (['])  , ; compiler
: [char]   ( "name" -- )  char postpone literal ; compiler
: recurse  ( -- )         this @ compile, ; compiler
: postpone ( "name" -- )  ' dup immediate? if compile, else postpone (postpone) , then ; compiler

: text,  ( c-addr u -- )  dup , bytes, ;
: s"     ( "text" -- )    postpone (s") '"' parse text, ; compiler
: ."     ( "text" -- )    '"' parse state @ if postpone (.") text, else type then ; immediate
: abort" ( "text" -- )    postpone (abort") '"' parse text, ; compiler

\ A word given to does> starts with these six bytes, and the address of its thread.
code (does) ( -- a-addr )
   w pc cp,  branch, patch,
   tos pushd,  4 tos ldc,  tos tos w add,  w tos pop,  pc nest cp,
end-code compile-only

: expect ( tag1 tag2 -- )  2 needs  <> -22 ?throw ;  \ throw -22 on mismatched control flow

\ A new word's machine code is copied from an older word of its kind: here, bl or current.
: thread ( -- colon-sys )  here this !  ['] here 4 bytes,  0 leaves !  [ colon-tag ] literal ] ;
: :       ( "name" -- colon-sys )  [ colon-kind ] literal header thread ;
: :noname ( -- xt colon-sys )      [ colon-kind ] literal 0 0 (header) here thread ;
: ;       ( colon-sys -- )  [ colon-tag ] literal expect  postpone (;) reveal postpone [ ; compiler

: constant ( x "name" -- )
   1 needs  [ constant-kind ] literal header  ['] bl 10 bytes,  here 4 - !  reveal ;
: create   ( "name" -- )  [ created-kind ] literal header  ['] current 8 bytes,  reveal ;
: variable ( "name" -- )  create 0 , ;

: kind ( xt -- bits )  28 flag? ;
: (does>) ( -- ) ( R: thread -- )
   latest @ dup kind [ created-kind ] literal - -5 and -31 ?throw
   dup >flags dup c@ 3 and [ does-kind ] literal or swap c!
   ['] (does) over 6 cmove  6 + r> swap ! ; compile-only
: does> ( colon-sys -- colon-sys )  dup [ colon-tag ] literal expect  postpone (does>) ; compiler
