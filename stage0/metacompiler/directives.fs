\ What each compiling word does inside a target definition.
\ An open structure leaves an address and a tag, and its end checks the tag.

: is-tag?  ( x -- flag )  first-tag - #tags u< ;
: expect ( tag1 tag2 -- )
   over is-tag? 0= abort" the definition leaves the stack unbalanced"
   <> if s" unbalanced control flow at " fail then ;

forward (;)        constant ';        ( -- uses )
forward branch     constant 'branch   ( -- uses )
forward 0branch    constant '0branch  ( -- uses )
forward (again)    constant 'again    ( -- uses )
forward (until)    constant 'until    ( -- uses )
forward (do)       constant 'do       ( -- uses )
forward (?do)      constant '?do      ( -- uses )
forward (loop)     constant 'loop     ( -- uses )
forward (+loop)    constant '+loop    ( -- uses )
forward unloop     constant 'unloop   ( -- uses )
forward (postpone) constant 'postpone ( -- uses )
forward (s")       constant 'string   ( -- uses )
forward (.")       constant 'print    ( -- uses )
forward (abort")   constant 'abort    ( -- uses )
forward (does>)    constant 'does     ( -- uses )

: ahead, ( uses -- orig )  reference,  here orig-tag  0 , ;
: back,  ( dest uses -- )  reference,  dest-tag expect , ;

: t-if     ( -- orig )             '0branch ahead, ;
: t-then   ( orig -- )             orig-tag expect patch, ;
: t-else   ( orig -- orig )        'branch ahead, 2swap t-then ;
: t-begin  ( -- dest )             here dest-tag ;
: t-again  ( dest -- )             'again back, ;
: t-until  ( dest -- )             'until back, ;
: t-while  ( dest -- orig dest )   dup dest-tag expect  t-if 2swap ;
: t-repeat ( orig dest -- )        t-again t-then ;

\ The jumps out of the innermost loop form a chain, as forward references do.
variable leaves ( -- a-addr )
variable loops  ( -- a-addr )  0 loops !
: open-loop ( uses -- leaves )  reference,  leaves @  0 leaves !  1 loops +! ;
: close-loop ( do-sys uses -- )
   reference,  do-tag expect ,  here leaves @ fill-in  leaves !  -1 loops +!  'unloop reference, ;
: t-do    ( -- do-sys )  'do open-loop  here do-tag ;
: t-?do   ( -- do-sys )  '?do open-loop  leaves reference,  here do-tag ;
: t-loop  ( do-sys -- )  'loop close-loop ;
: t-+loop ( do-sys -- )  '+loop close-loop ;
: t-leave ( -- )
   loops @ 0= if s" unbalanced control flow at " fail then  'branch reference,  leaves reference, ;

: text,      ( uses "text" -- )  reference,  '"' parse dup , string, ;
: t-s"       ( "text" -- )       'string text, ;
: t-."       ( "text" -- )       'print text, ;
: t-abort"   ( "text" -- )       'abort text, ;
: t-[char]   ( "name" -- )       parse-name 0= abort" a character must follow [char]" c@ number, ;
: t-[']      ( "name" -- )       read-name found tick, ;
: t-recurse  ( -- )              newest , ;
: t-literal  ( n -- )            depth 2 < abort" literal finds no value on the stack" number, ;
: t-[        ( -- )              0 compiling ! ;
: t-postpone ( "name" -- )
   read-name found  dup immediate-bit flag? 0= if 'postpone reference, then , ;

\ case counts its endofs, whose jumps wait under it.
: named,    ( c-addr u -- )  take-name found , ;
: t-case    ( -- case-sys )  0 case-tag ;
: t-of      ( -- orig )      s" over" named,  s" =" named,  t-if  s" drop" named, ;
: t-endof   ( case-sys1 orig -- case-sys2 )  t-else 2swap case-tag expect  1+ case-tag ;
: t-endcase ( case-sys -- )  case-tag expect  s" drop" named,  0 ?do t-then loop ;

: value-cell ( "name" -- taddr )
   read-name found  dup kind value-kind <> if  .name s"  is not a value, so to cannot change it" type abort  then
   value-field + ;
: t-to ( "name" -- )  value-cell number,  s" !" named, ;

\ A : that starts a line, or that the kernel does not have yet, starts the next definition.
: t-: ( -- )  lookup dup 0= >in @ 3 < or if no-end then  ,  here after-colon ! ;

\ A definition that uses a defining word is one itself, and gets a twin that performs it.
variable defines ( -- a-addr )  false defines !
: t-definer ( -- )  found call,  here after-definer !  true defines ! ;
: t-does>   ( -- )  dup colon-tag expect  'does reference,  true defines ! ;
' t-definer constant as-definer ( -- xt )
: share-definer ( -- )  \ but the metacompiler keeps its own defining words
   newest take-word  s" : code constant variable create defer macro equate label " among? if exit then
   0 as-definer directives list-in record  perform-twin ;
: t-; ( colon-sys -- )
   colon-tag expect  '; reference,  reveal t-[  defines @ if share-definer then  false defines ! ;

' t-if directive if          ' t-else directive else        ' t-then directive then
' t-begin directive begin    ' t-again directive again      ' t-until directive until
' t-while directive while    ' t-repeat directive repeat    ' t-leave directive leave
' t-do directive do          ' t-?do directive ?do          ' t-recurse directive recurse
' t-loop directive loop      ' t-+loop directive +loop      ' t-does> directive does>
' t-s" directive s"          ' t-." directive ."            ' t-abort" directive abort"
' t-[char] directive [char]  ' t-['] directive [']          ' t-postpone directive postpone
' t-[ directive [            ' t-literal directive literal  ' t-; directive ;
' t-: directive :            ' ( directive (                ' \ directive \
as-definer directive create  as-definer directive constant  as-definer directive variable

' t-case spare-directive case    ' t-of spare-directive of    ' t-endof spare-directive endof
' t-endcase spare-directive endcase    ' t-to spare-directive to    ' .( spare-directive .(
' no-end spare-directive code    ' no-end spare-directive macro
