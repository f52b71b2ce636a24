\ The input source, names and numbers.

: text ( "text" -- c-addr u )  '|' parse ;
t{ source nip >in @ -> 31 20 }t
t{ 9 text  a b| type -> 9 }t   prints"  a b"
t{ text | nip  parse-name   	 name type -> 0 }t   prints" name"
: rest ( -- u1 u2 )  parse-name nip  'x' parse nip ;
t{ rest
   -> 0 0 }t
: past ( -- u )  1000 >in !  parse-name nip ;
t{ past never read
   -> 0 }t
t{ char abc  char A -> 97 65 }t   t{ thrown char|  thrown '| -> -16 -16 }t
t{ 9 bl word  abc count type -> 9 }t   prints" abc"
t{ char , word ,,a b,  count type -> }t   prints" a b"
t{ 1 ( 2 ) 3 \ 4
   ( over
   two lines ) 5 -> 1 3 5 }t
t{ text 1 ( open| evaluate -> 1 }t
t{ text unparsed 1 | evaluate drop swap - -> 2 }t
t{ token type -> }t   prints" token"

: long-word ( u -- c-addr )
   here over 'x' fill  here swap  -1 push-input set-source  bl word  pop-input ;
t{ 255 long-word c@  thrown 256 long-word| -> 255 -18 }t

t{ 7 text 1 2 +| evaluate 4 -> 7 3 4 }t   t{ thrown 1 evaluate| -> -4 }t
t{ text refill input-id @ blk @ #inputs @| evaluate #inputs @ - -> false -1 0 1 }t
t{ text source| 2dup evaluate same? -> true }t
: suspend ( -- id n )  #inputs @  -2 push-input input-id @  -3 push-input  over pop-inputs  swap #inputs @ - ;
t{ suspend -> -2 0 }t
t{ refill never read
   -> true }t

t{ 12 -12 $1f $-1F #12 %110 '"' ''' -> 12 0 12 - 31 -31 12 6 34 39 }t
t{ hex #10 10 decimal $10 10 -> 10 16 16 10 }t
: refused ( "text|" -- n )  '|' parse ['] number catch dup if nip nip then ;  \ even if a word has that name
t{ refused $|  refused #-|  refused %2|  base @ -> -13 -13 -13 10 }t
t{ refused 'ab'|  refused 'ab|  refused ab'| -> -13 -13 -13 }t
t{ text -x| '-' prefix? rot c@  text x| '-' prefix? nip nip  pad '-' over c! 0 '-' prefix? nip nip -> 1 true 'x' false false }t
