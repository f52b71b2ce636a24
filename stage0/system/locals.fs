\ The Locals word set. Labels inside `code` share its table of short-lived names.
\
\ Locals live in a frame on the return stack. On top of the frame lies a return
\ address that releases it, so exit and ; need know nothing about them.

private
2 scratch frame ( -- a-addr )  \ holds the address of the innermost frame

[scaffolding also assembler
: unframe, ( -- )  frame y ldv,  r y ld,  z popr,  z y st,  r r ld, ;
: slot,    ( -- )  x ip pop,  x x two add,  x x x add,  frame y ldv,  y y ld,  x x y add, ;
previous scaffolding]

code (unframe) ( -- )  unframe,  next, end-code compile-only
code (release) ( -- )  unframe,  ip popr,  next, end-code compile-only
create release ( -- a-addr )  ' (release) ,

code (locals) ( i*x -- )  \ move as many items to a new frame as the operand says
   x ip pop,  z r cp,
   x nz-while,  tos pushr,  tos popd,  x x one sub,  nz-repeat,
   z pushr,  frame y ldv,  z y ld,  z pushr,  r y st,  release z ldv,  z pushr,  ' (checked) jump,
end-code  number-operand takes

code (local@) ( -- x )  slot,  x x ld,  x pushd,  next, end-code  number-operand takes
code (local!) ( x -- )  slot,  tos x st,  tos popd,  next, end-code  number-operand takes

\ A row lies in the heap. It is a link to the row before, the word that its name stands for, a value
\ for that word, and the counted name. Rows from outer-row on belong to an outer definition.
3 cells equate name-field
2 scratch last-row  ( -- a-addr )
2 scratch outer-row ( -- a-addr )
2 scratch #locals   ( -- a-addr )  \ holds their number, which is negative while they are being declared
2 scratch row-value ( -- a-addr )  \ holds the value of the row found last
: no-locals ( -- )
   begin  last-row @ outer-row @ <> while  last-row @ dup @ last-row !  free drop  repeat  #locals off ;

: folded ( c-addr u -- c-addr2 u )  tuck fold drop  name-buffer swap ;  \ a copy in lower case
: add-row ( c-addr u x xt -- )
   2 pick dup max-name u> name-too-long ?throw  name-field + 1+ allocate dictionary-overflow ?throw >r
   last-row @ r@ !  r@ last-row !  r@ cell+ 2!
   folded dup r@ name-field + c!  r> name-field + 1+ swap cmove ;

: find-local ( c-addr u -- xt | 0 )
   last-row @ begin  dup outer-row @ <> while
      2dup name-field + c@ = if
         >r 2dup folded r@ name-field + count compare 0= if  2drop r> cell+ 2@ swap row-value ! exit  then  r>
      then  @
   repeat  drop (find-name) meant ;
' find-local is find-name

\ (local) numbers its locals from the top of the stack down, as -1, -2 and so on.
: slot  ( -- n )  row-value @ dup 0< #locals @ and + ;
: local ( -- )    postpone (local@) slot , ; compiler
: label-value ( -- addr )  row-value @ ;

: add-local ( c-addr u x -- )
   #locals @ 0> locals-twice ?throw  leaves @ control-mismatch ?throw  ['] local add-row  -1 #locals +! ;
: end-locals ( -- )  #locals @ 0< if  postpone (locals) #locals @ negate dup , #locals !  then ;
: name-or-throw ( n "name" -- c-addr u )  \ look on later lines too, and throw n at the end of input
   >r begin  parse-name dup 0= while  2drop refill 0= r@ ?throw  repeat  r> drop ;
: name= ( c-addr1 u1 c-addr2 u2 -- c-addr1 u1 flag )  2over compare 0= ;
: next-name ( "name" -- c-addr u )  \ on later lines too, and past comments
   begin  unexpected-end name-or-throw  s" {:" name= abort" an earlier {: lacks its :}"
      s" (" name= if  postpone (  else  s" \" name= 0= if exit then  postpone \  then  2drop
   again ;
inline type-marker? ( c-addr u -- c-addr u flag )  \ is it one of gforth's, such as d: or f^?
   s" w:d:f:c:w^d^f^c^" 2over folded search  swap 1 and 0= and nip  over 2 = and ;
2 scratch adopted ( -- a-addr )  \ holds the word that an interpreted does> is defining for, or 0

public
: (local) ( c-addr u -- )  \ declare one local, or with no name end the declarations
   dup if  #locals @ 0 min 1- add-local  else  2drop end-locals  then ;
: locals| ( "name ... |" -- )  \ declare locals, the top of the stack first
   begin  next-name s" |" name= 0= while  (local)  repeat  drop 0 (local) ; compiler

: {: ( "args | values -- comment :}" -- )  \ declare locals, in the order of a stack comment
   false >r begin  next-name  s" :}" name= >r  s" --" name= r> or 0= while
      s" |" name= if  2drop r> drop true >r  else
         type-marker? wrong-kind ?throw  #locals @ negate add-local  r@ if 0 postpone literal then
      then
   repeat  r> drop
   begin  s" :}" compare while  next-name  repeat  end-locals ; compiler

: tail-recurse ( -- )  \ jump to the start of this definition
   #locals @ if postpone (unframe) then  postpone (again) this @ /colon-code + , ; compiler

: to ( i*x "name" -- )  \ change a value or a local
   ' dup ['] local = if  drop postpone (local!) slot ,  else  store-to  then ; immediate

\ Inside a code word a header would land amid the code, so the label lasts until end-code.
: label ( "name" -- )  building @ if  read-name here ['] label-value add-row  else  create  then ;  \ name this address

: end-code ( code-sys -- )  end-code no-locals ;  \ end a word in machine code
: ; ( colon-sys -- )  \ end a definition
   postpone ; no-locals  adopted @ ?dup if  latest !  adopted off  then ; compiler

\ Outside a definition the code is a nameless word, after which the created one is the newest again.
: does> ( colon-sys -- colon-sys )  \ what follows is what the word just created will do with its address
   state @ if
      dup colon-tag <> over inner-tag <> and over outer-tag <> and control-mismatch ?throw
      postpone (does>) no-locals
   else  run-code latest @  :noname >r  /colon-code + over >value !  adopted !  r>  then ; immediate
: ;code    ( colon-sys -- code-sys )  \ does> for machine code, with the address of the data less 6 in w
   colon-tag expect  postpone (;code) postpone (;) postpone [  no-locals assemble ; compiler
