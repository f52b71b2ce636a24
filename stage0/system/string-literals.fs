\ The string literals: c" and s\" of Core extension, and s" outside a definition.

private
\ The two halves of the buffer take turns, and a long string takes both.
/string-buffers 2/ equate half-buffer
2 scratch last-buffer ( -- a-addr )
: start-string ( u -- )
   half-buffer u<=  last-buffer @ string-buffers = and  half-buffer and string-buffers +
   dup last-buffer !  /string-buffers start-output ;
: end-string ( -- c-addr u )  last-buffer @ out @ over -  dup /string-buffers u> text-too-long ?throw ;

: next-char ( "c" -- char | -1 )  unparsed over = if  drop -1  else  c@  1 >in +!  then ;
: hex-digit ( "c" -- n )          next-char >digit dup 15 u> invalid-number ?throw ;

create escapes ( -- c-addr )  \ each letter, and the byte that it stands for
   'a' c, 7 c,  'b' c, 8 c,  'e' c, 27 c,  'f' c, 12 c,  'l' c, 10 c,  'm' c, 10 c,
   'n' c, 10 c,  'q' c, 34 c,  'r' c, 13 c,  't' c, 9 c,  'v' c, 11 c,  'z' c, 0 c,
here escapes - equate /escapes
13 equate carriage-return
'a' 'A' - equate case-bit

: look-up ( x char c-addr u -- x | char2 )  \ what a table of pairs has for char, or else x
   bounds do  dup i c@ = if  nip i 1+ c@ swap  then  2 +loop  drop ;
: escape ( "c" -- char )  \ what follows a backslash
   next-char  dup case-bit or >r
   r@ 'x' = if  r> 2drop hex-digit 16 * hex-digit + exit  then
   r@ 'm' = if carriage-return put then
   r> escapes /escapes look-up ;
: put-escaped ( "text" -- )
   begin  next-char dup '"' <> over 0>= and while  dup '\' = if drop escape then put  repeat drop ;

: (c") ( -- c-addr )  inline-text drop ;  string-operand takes

public
: c" ( "text" -- )  \ compile a push of the text up to " as a counted string
   '"' parse dup max-counted u> text-too-long ?throw  postpone (c") dup 1+ , dup c, bytes, ; compiler
: s" ( "text" -- c-addr u )  \ the text up to "
   '"' parse state @ if  postpone sliteral  else  dup start-string puts end-string  then ; immediate
: s\" ( "text" -- c-addr u )  \ the text up to ", with escapes such as \n and \x41
   state @ if  postpone (s") here 0 ,  here unused start-output  put-escaped  out @ here - dup allot swap !
   else  unparsed swap - start-string  put-escaped  end-string  then ; immediate
