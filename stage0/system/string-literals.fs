\ The string literals: c" and s\" of Core extension, and s" outside a definition.

private
\ The two halves of a kilobyte take turns, and a long string takes both.
2 scratch last-buffer ( -- a-addr )
: start-string ( u -- )  513 u< last-buffer @ $E800 = and 512 and $E800 +  dup last-buffer !  1024 start-output ;
: end-string   ( -- c-addr u )  last-buffer @ out @ over -  dup 1024 u> -18 ?throw ;

: next-char ( "c" -- char | -1 )  unparsed over = if  drop -1  else  c@  1 >in +!  then ;
: hex-digit ( "c" -- n )          next-char >digit dup 15 u> -24 ?throw ;

create escapes ( -- c-addr )
   'a' c, 7 c,  'b' c, 8 c,  'e' c, 27 c,  'f' c, 12 c,  'l' c, 10 c,  'm' c, 10 c,
   'n' c, 10 c,  'q' c, 34 c,  'r' c, 13 c,  't' c, 9 c,  'v' c, 11 c,  'z' c, 0 c,
: escape ( "c" -- char )
   next-char  dup 32 or 'x' = if  drop hex-digit 16 * hex-digit + exit  then
   dup 32 or 'm' = if 13 put then
   escapes 24 bounds do  dup 32 or i c@ = if  drop i 1+ c@ leave  then  2 +loop ;
: put-escaped ( "text" -- )
   begin  next-char dup '"' <> over 0>= and while  dup '\' = if drop escape then put  repeat drop ;

: (c") ( -- c-addr )  inline-text drop ;  string-operand takes

public
: c" ( "text" -- )  '"' parse dup 255 u> -18 ?throw  postpone (c") dup 1+ , dup c, bytes, ; compiler
: s" ( "text" -- c-addr u )
   '"' parse state @ if  postpone sliteral  else  dup start-string puts end-string  then ; immediate
: s\" ( "text" -- c-addr u )
   state @ if  postpone (s") here 0 ,  here unused start-output  put-escaped  out @ here - dup allot swap !
   else  unparsed swap - start-string  put-escaped  end-string  then ; immediate
