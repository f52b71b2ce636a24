\ The dictionary: a hash table of chains, newest word first. format.fs lays out a header.

\ Whoever asks for this address may lay something there or jump to it, so no call after it may
\ be fused with the one before.
code here ( -- addr )  \ the next free address
   last-op x ldv,  zero x st,  dp x ldv,  tos pushd,  tos x ld,  next,
end-code
: allot ( n -- )  \ take n bytes of the dictionary, or give them back
   here +  ceiling @ over u<  over latest @ u< or dictionary-overflow ?throw  dp ! ;
: ,      ( x -- )       here 2 allot ! ;             \ append a cell
: c,     ( char -- )    here 1 allot c! ;            \ append a byte
: bytes, ( addr u -- )  here swap dup allot cmove ;  \ append a copy

: >flags ( xt -- c-addr )  flags-field + ;    \ the byte that holds a word's flags
: >body  ( xt -- a-addr )  /created-code + ;  \ the data of a word that create made
code flag? ( xt mask -- x )  \ the flags of xt that mask selects
   x d pop,  flags-field y ldc,  x x y add,  x x ld,  tos tos x and,  next,
end-code

\ The capitals are the bytes c for which (c + capital-offset) / #letters is capital-run.
26 equate #letters
'A' #letters / 1+ equate capital-run
capital-run #letters * 'A' - equate capital-offset
macro lower-case, ( reg -- )  \ overwrites tos and w
   >r  capital-offset tos ldc,  tos tos r@ add,  #letters w ldc,  tos tos w div,
   capital-run w ldc,  tos tos w sub,  case-bit w ldc,  w w r@ add,  r> w tos cp?, ;

\ x reads up to lim, y writes, and lap is the hash.
code fold ( c-addr u -- hash )  \ copy a name to name-buffer as a header would have it
   lap pushr,  lim pushr,  tos pushr,  x d pop,  lim x tos add,  name-buffer y ldv,  lap zero cp,
   tos nz-while,
      z x one ld+,  z low-byte,  z lower-case,  z y one st+,
      hash-factor w ldc,  lap lap w mul,  lap lap z add,  tos lim x sub,
   nz-repeat,
   z popr,  z y st,  tos lap cp,  lim popr,  lap popr,  next,
end-code

\ It compares cells a byte apart from the end, so the first takes in the length and
\ most words fail at once. The bucket is read as the link of a word just after it.
code (seek) ( u bucket -- xt | 0 )  \ walk a chain for the name of length u in name-buffer
   tos tos two add,
label next-word
   tos tos two sub,  tos tos ld,  tos nz-if,
   length-field 1- x ldc,  x x tos add,  y d ld,  name-buffer 1- w ldv,  y y w add,
   label next-cell
      z x #t ld+,  w y #t ld+,  z z w sub,  z nz-if,  next-word jump,  patch,
      name-buffer 1- z ldv,  z z y sub,  z nz-if,  next-cell jump,  patch,
   patch,  d d two add,  next,
end-code

\ A word list is a number added to the hash: one name in two lists is in two chains.
#buckets 1- equate bucket-mask
variable current ( -- a-addr )  \ holds the word list that new words go into
code >bucket ( hash -- a-addr )  \ the cell that starts a chain
   bucket-mask x ldv,  tos tos x and,  tos tos tos add,  bucket-table x ldc,  tos tos x add,  next,
end-code
: find-in ( c-addr u wid -- xt | 0 )  \ look for a name in one word list
   over 1- max-name u< if  >r tuck fold r> + >bucket (seek)  else  drop 2drop 0  then ;
: find-in-forth ( c-addr u -- xt | 0 )  0 find-in ;  \ the kernel's find-name
defer find-name ( c-addr u -- xt | 0 )               \ look for a name as the interpreter does
' find-in-forth is find-name

: immediate? ( xt -- flag )  immediate-bit flag? ;  \ does the word act while compiling?
: find ( c-addr -- c-addr 0 | xt 1 | xt -1 )  \ look for a counted name; 1 means immediate
   dup count find-name dup if  nip dup immediate? 2* 1-  then ;
: read-name ( "name" -- c-addr u )  parse-name dup 0= missing-name ?throw ;             \ a name must follow
: '         ( "name" -- xt )        read-name find-name dup 0= undefined-word ?throw ;  \ the next word's xt

\ Until reveal, the link holds the address of the bucket.
: (header) ( flags c-addr u -- )  \ start a word of this name
   building @ nested-definition ?throw  dup max-name u> name-too-long ?throw  here building !
   tuck fold current @ + >bucket  name-buffer rot 1+ bytes,
   swap c, ,  here latest ! ;
defer new-name ( "name" -- c-addr u )  \ the name of the word that is being defined
' read-name is new-name
: header ( flags "name" -- )  new-name (header) ;  \ start a word
: reveal ( -- )  latest @ dup link-field + dup @  dup @ rot ! !  0 building ! ;  \ let the newest word be found

: immediate ( -- )  \ make the newest word act while compiling
   latest @ >flags dup c@ immediate-bit or swap c! ;
