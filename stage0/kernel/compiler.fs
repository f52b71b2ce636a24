\ Compiling calls, literals and strings, and the defining words.

defer compile, ( xt -- )  \ append a call of xt to the definition
' , is compile,

code inline-text ( -- c-addr u )  \ the string after the caller's call, which it then skips
   x r ld,  y x pop,  x pushd,  y pushd,  x x y add,  x r st,  next,
end-code compile-only

: (postpone) ( -- )           r> dup cell+ >r @ compile, ;  word-operand takes  \ compile the next cell
: (s")       ( -- c-addr u )  inline-text ;  string-operand takes               \ what s" compiles
: (.")       ( -- )           inline-text type ;  string-operand takes          \ what ." compiles
: (abort")   ( flag -- )  \ what abort" compiles
   inline-text rot if complaint 2! aborted-with-text throw then 2drop ;  string-operand takes

macro compiler ( -- )  immediate compile-only ;

: [ ( -- )  false state ! ; immediate       \ start interpreting
: ] ( -- )  true state !  0 last-op ! ;     \ start compiling

: literal  ( x -- )  \ compile a push of x
   postpone (lit)  last-op @ swap , last-op ! ; compiler
: [']      ( "name" -- )  ' postpone (['])  , ; compiler     \ compile a push of the next word's xt
: [char]   ( "name" -- )  char postpone literal ; compiler   \ compile a push of the next name's first character
: recurse  ( -- )         this @ compile, ; compiler         \ compile a call of this definition
: postpone ( "name" -- )  \ compile what the next word would do inside a definition
   ' dup immediate? if compile, else postpone (postpone) , then ; compiler

: text,  ( c-addr u -- )  dup , bytes, ;                             \ append a length cell and the text
: s"     ( "text" -- )    postpone (s") '"' parse text, ; compiler   \ compile a push of the text up to "
: ."     ( "text" -- )  \ print the text up to "
   '"' parse state @ if postpone (.") text, else type then ; immediate
: abort" ( "text" -- )  \ compile a test of a flag that throws -2 with this message
   postpone (abort") '"' parse text, ; compiler

\ Its first /does-code bytes are the model for such words: they leave in w the address
\ of their own jump, which is followed by the address of the thread and then the data.
code (does) ( -- a-addr )  \ run a word that was given to does>
   w pc cp,  branch, patch,
   tos pushd,  /does-code 2 - tos ldc,  tos tos w add,  w tos pop,  pc nest cp,
end-code compile-only

: expect ( tag1 tag2 -- )  2 needs  <> control-mismatch ?throw ;  \ throw on mismatched control flow

\ A new word's machine code is copied from an older word of its kind.
' abs     word-equate colon-code
' bl      word-equate constant-code
' current word-equate created-code

: thread ( -- colon-sys )  \ lay the code that enters a thread, and start compiling
   here this !  colon-code /colon-code bytes,  0 leaves !  colon-tag ] ;
: :       ( "name" -- colon-sys )  colon-kind header thread ;             \ start a definition
: :noname ( -- xt colon-sys )      colon-kind 0 0 (header) here thread ;  \ start one with no name
: ;       ( colon-sys -- )  colon-tag expect  postpone (;) reveal postpone [ ; compiler  \ end a definition

: constant ( x "name" -- )  \ define a word that gives x
   1 needs  constant-kind header  here  constant-code /constant-code bytes,  value-field + !  reveal ;
: create ( "name" -- )  \ define a word that gives the address after it
   created-kind header  created-code /created-code bytes,  reveal ;
: variable ( "name" -- )  create 0 , ;  \ define a word that gives the address of a new cell

: kind ( xt -- bits )  kind-mask flag? ;  \ how a word was defined
: (does>) ( -- ) ( R: thread -- )  \ make the newest word run the rest of the caller
   latest @  dup kind created-kind <> over kind does-kind <> and not-created ?throw
   dup >flags  dup c@ [ kind-mask negate 1- ] literal and does-kind or  swap c!
   ['] (does) over /does-code cmove  /does-code + r> swap ! ; compile-only
: does> ( colon-sys -- colon-sys )  \ what follows is what the word just created will do with its address
   dup colon-tag expect  postpone (does>) ; compiler
