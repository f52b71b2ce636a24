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
: t-does>    ( -- )              dup colon-tag expect  'does reference, ;
: t-literal  ( n -- )            depth 2 < abort" literal finds no value on the stack" number, ;
: t-[        ( -- )              0 compiling ! ;
: t-;        ( colon-sys -- )    colon-tag expect  '; reference,  reveal t-[ ;
: t-postpone ( "name" -- )
   read-name found  dup immediate-bit flag? 0= if 'postpone reference, then , ;

' t-if directive if          ' t-else directive else        ' t-then directive then
' t-begin directive begin    ' t-again directive again      ' t-until directive until
' t-while directive while    ' t-repeat directive repeat    ' t-leave directive leave
' t-do directive do          ' t-?do directive ?do          ' t-recurse directive recurse
' t-loop directive loop      ' t-+loop directive +loop      ' t-does> directive does>
' t-s" directive s"          ' t-." directive ."            ' t-abort" directive abort"
' t-[char] directive [char]  ' t-['] directive [']          ' t-postpone directive postpone
' t-[ directive [            ' t-literal directive literal  ' t-; directive ;
' ( directive (              ' \ directive \
