\ The String word set.

public
: blank     ( c-addr u -- )  bl fill ;                          \ fill with spaces
: sliteral  ( c-addr u -- )  postpone (s") text, ; compiler     \ compile a push of a copy of the string
: -trailing ( c-addr u1 -- c-addr u2 )  \ leave out the spaces at the end
   begin  dup while  2dup + 1- c@ bl = while  1-  repeat then ;

private
8 equate byte-bits
code (compare) ( c-addr1 c-addr2 u -- n )  \ the first byte that differs less the other's, or 0
   y d pop,  x d pop,
   tos nz-while,
      z x one ld+,  w y one ld+,  z z w sub,  byte-bits w ldc,  z z w shl,  tos tos one sub,
      z nz-if,
         x x two sub,  x x ld,  y y two sub,  y y ld,  byte-bits w ldc,  x x w shr,  y y w shr,  tos x y sub,  next,
      patch,
   nz-repeat,  next,
end-code

public
: compare ( c-addr1 u1 c-addr2 u2 -- n )  \ -1, 0 or 1 as the first string sorts before, with or after the second
   4 needs  rot 2dup swap - >r  umin (compare)  dup 0= r> and or  dup if 0< 1 or then ;

: search ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 flag )  \ look for the second string in the first, and give the rest from there and true, or all of it and false
   4 needs  dup 0= if  2drop true exit  then
   >r >r 2dup begin  over + tuck r@ c@ (scan) tuck -  r> r> 2dup >r >r  2 pick over u< 0= while
      3 pick swap (compare) 0= if  r> r> 2drop 2swap 2drop true exit  then  1 /string
   repeat  2drop 2drop r> r> 2drop false ;

private
\ Output to a buffer. What does not fit is counted but not stored.
2 scratch out     ( -- a-addr )
2 scratch out-end ( -- a-addr )
: start-output ( c-addr u -- )  over + out-end !  out ! ;
: put  ( char -- )      out @ out-end @ u< if out @ c! else drop then  1 out +! ;
: puts ( c-addr u -- )  bounds ?do i c@ put loop ;

\ A substitution is a word of this list, whose data is the room for its text, a length and the text.
wordlist equate substitutions
inline substitution ( c-addr u -- c-addr2 u2 true | false )
   substitutions find-in dup if  >body cell+ dup cell+ swap @ true  then ;

inline expand ( c-addr1 u1 -- c-addr2 u2 n )  \ take the text after a %, and give 1 if a substitution was made
   2dup bounds swap '%' (scan) 2 pick - >r
   r@ over = if  '%' put  r> drop 0  else
      over r@ substitution if  puts 1  else  r@ if over 1- r@ 1+ puts then  '%' put 0  then
      r> swap >r 1+ /string r>
   then ;

public
: replaces ( c-addr1 u1 c-addr2 u2 -- )  \ have substitute put the first string for the second
   2dup substitutions find-in ?dup if
      >body dup @ 4 pick u>= if  nip nip cell+ 2dup !  cell+ swap move exit  then  drop
   then
   current @ >r  substitutions current !  created-kind -rot ['] (header) catch  r> current !  throw
   created-code /created-code bytes,  dup , text, reveal ;

: substitute ( c-addr1 u1 c-addr2 u2 -- c-addr2 u3 n )  \ copy a string with each %name% replaced, and count those
   2over + 2 pick u> >r  2dup + 4 pick u> r> and if  2swap 2drop drop 0 substitute-failed exit  then
   over >r start-output  0 >r
   begin  dup while
      over c@ '%' = if  1 /string expand r> + >r  else  over c@ put 1 /string  then
   repeat 2drop
   r> r> out @ out-end @ u> if  nip 0 substitute-failed  else  out @ over - rot  then ;

: unescape ( c-addr1 u1 c-addr2 -- c-addr2 u2 )  \ copy a string with each % doubled
   dup >r dup invert start-output  bounds ?do  i c@ dup '%' = if dup put then put  loop  r> out @ over - ;
