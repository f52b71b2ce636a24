\ The input source, and cutting it into names.

: source ( -- c-addr u )  'source 2@ ;  \ the line being interpreted

\ Both loops walk tos up to x, and go on while z, made from the byte, is not 0.
macro each-byte, ( -- dest orig )
   y popd,  x popd,  here  z x tos sub,  z nz-if,  z tos ld,  z low-byte, ;
macro while-z, ( dest orig -- )  z nz-if, >r  tos tos one add,  nz-repeat,  r> patch,  next, ;

code (scan) ( addr end char -- addr2 )  \ the first char, or end
   each-byte,  z z y sub,  while-z,
end-code
code (skip) ( addr end blank? -- addr2 )  \ past the blanks, or past all but blanks
   each-byte,  bl 1+ w ldc,  w z w div,  z y not,  z y w cp?,  while-z,
end-code

\ A program may set >in past the end, which leaves nothing to parse.
code unparsed ( -- addr end )  \ the rest of the line
   'source y ldv,  x y pop,  z y pop,  y y ld,  tos pushd,  tos z y add,  tos pushd,  tos z x add,
   x x y sub,  sign-shift w ldc,  x x w shr,  x nz-if,  tos d st,  patch,  next,
end-code

code (parsed) ( addr end addr2 -- addr u )  \ take the text up to addr2, and step past a delimiter there
   x d pop,  x x tos sub,  z tos one add,  z tos x cp?,
   'source cell+ y ldv,  x y pop,  z z x sub,  z y st,
   x d ld,  tos tos x sub,  next,
end-code

: parse ( char "text" -- c-addr u )  >r unparsed 2dup r> (scan) (parsed) ;  \ take the text up to char
: parse-name ( "name" -- c-addr u )  \ take the next name; u is 0 at the end of the line
   unparsed tuck true (skip) swap  2dup false (skip) (parsed)  dup if over >token ! then ;

: word ( char "text" -- c-addr )  \ skip each char, and take the text up to the next as a counted string
   dup bl = if  drop parse-name  else
      >r begin  unparsed over <> swap c@ r@ = and while  1 >in +!  repeat  r> parse
   then
   dup max-counted u> text-too-long ?throw
   word-buffer >r  dup r@ c!  r@ 1+ swap move  r> ;

: set-source ( c-addr u -- )  over >token !  'source 2!  0 >in ! ;  \ make a text the line to interpret
: (refill) ( -- flag )  \ read a line from the console
   input-id @ if false exit then
   tib dup /tib + (accept)  >r  tib tuck - tuck set-source
   r@ line-end? 0= text-too-long ?throw  r> 0< 0= or 0 <> ;
defer refill ( -- flag )  \ read the next line of the input, if there is one
' (refill) is refill

: input-frame ( -- addr )  #inputs @ /input * input-stack + ;  \ where the next suspended source will lie
: push-input ( id -- )  \ suspend the input source for a new one
   #inputs @ max-inputs = return-stack-overflow ?throw
   'source input-frame /input cmove  1 #inputs +!  input-id !  0 blk ! ;
: (pop-input) ( -- )  -1 #inputs +!  input-frame 'source /input cmove ;  \ the kernel's pop-input
defer pop-input ( -- )  \ go back to the suspended source
' (pop-input) is pop-input
: pop-inputs ( n -- )  begin  dup #inputs @ < while  pop-input  repeat drop ;  \ until n are suspended

: char ( "name" -- char )  parse-name 0= missing-name ?throw  c@ ;  \ the first character of the next name
: \    ( "text" -- )       source >in ! drop ; immediate            \ skip the rest of the line
: .(   ( "text" -- )       ')' parse type ; immediate               \ print the text up to ) at once
: skip-comment ( "text" -- flag )  \ skip the text up to ), and tell whether a file ended first
   begin  ')' parse + source + =  blk @ 0= and while
      refill 0= if  input-id @ -1 <> exit  then
   repeat  false ;
: ( ( "text" -- )  skip-comment drop ; immediate  \ skip the text up to ), on later lines too
