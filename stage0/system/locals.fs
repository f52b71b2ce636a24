\ The Locals word set. Labels inside `code` share its table of short-lived names.
\
\ Locals live in a frame on the return stack. On top of the frame lies a return
\ address that releases it, so exit and ; need know nothing about them.

private
2 scratch frame ( -- a-addr )  \ holds the address of the innermost frame

code (release) ( -- )
   frame y ldv,  r y ld,  z popr,  z y st,  r r ld,  ip popr,  next,
end-code compile-only
create release ( -- a-addr )  ' (release) ,

code (locals) ( i*x -- )  \ move as many items to a new frame as the operand says
   x ip pop,  z r cp,
   x nz-while,  tos pushr,  tos popd,  x x one sub,  nz-repeat,
   z pushr,  frame y ldv,  z y ld,  z pushr,  r y st,  release z ldv,  z pushr,  ' (checked) jump,
end-code  number-operand takes

[scaffolding also assembler
: slot, ( -- )  x ip pop,  x x two add,  x x x add,  frame y ldv,  y y ld,  x x y add, ;
previous scaffolding]
code (local@) ( -- x )  slot,  x x ld,  x pushd,  next, end-code  number-operand takes
code (local!) ( x -- )  slot,  tos x st,  tos popd,  next, end-code  number-operand takes

\ A row is a value and a counted name. Rows below first-row belong to an outer definition.
380 equate /rows
3 equate /row-head
/rows scratch rows ( -- addr )
2 scratch first-row ( -- a-addr )
2 scratch last-row  ( -- a-addr )
2 scratch #locals   ( -- a-addr )  \ holds their number, which is negative while they are being declared
2 scratch row-value ( -- a-addr )  \ holds the value of the row found last
: no-locals ( -- )  first-row @ last-row !  #locals off ;

: folded ( c-addr u -- c-addr2 u )  tuck fold drop  name-buffer swap ;  \ a copy in lower case
: add-row ( c-addr u x -- )
   over max-name u> name-too-long ?throw
   over last-row @ + [ /rows /row-head - ] literal u> too-many-locals ?throw
   rows last-row @ + tuck !  cell+ 2dup c!  1+ >r folded r> swap  dup /row-head + last-row +!  cmove ;
inline find-row ( c-addr u -- flag )
   max-name umin folded  false  rows last-row @ +  rows first-row @ + ?do
      2 pick 2 pick i cell+ count compare 0= if  i @ row-value !  drop true  then
   i cell+ c@ /row-head + +loop  nip nip ;

\ (local) numbers its locals from the top of the stack down, as -1, -2 and so on.
: slot  ( -- n )  row-value @ dup 0< #locals @ and + ;
: local ( -- )    postpone (local@) slot , ; compiler
: label-value ( -- addr )  row-value @ ;

: find-local ( c-addr u -- xt | 0 )
   last-row @ if  2dup find-row if
      2drop outer-order @ if ['] label-value else ['] local then exit
   then then  (find-name) ;
' find-local is find-name

: add-local ( c-addr u x -- )
   #locals @ 0> locals-twice ?throw  leaves @ control-mismatch ?throw  add-row  -1 #locals +! ;
: end-locals ( -- )  #locals @ 0< if  postpone (locals) #locals @ negate dup , #locals !  then ;
: name-or-throw ( n "name" -- c-addr u )  \ look on later lines too, and throw n at the end of input
   >r begin  parse-name dup 0= while  2drop refill 0= r@ ?throw  repeat  r> drop ;
: next-name ( "name" -- c-addr u )  unexpected-end name-or-throw ;
: name= ( c-addr1 u1 c-addr2 u2 -- c-addr1 u1 flag )  2over compare 0= ;

public
: (local) ( c-addr u -- )  \ declare one local, or with no name end the declarations
   dup if  #locals @ 0 min 1- add-local  else  2drop end-locals  then ;
: locals| ( "name ... |" -- )  \ declare locals, the top of the stack first
   begin  next-name s" |" name= 0= while  (local)  repeat  drop 0 (local) ; compiler

: {: ( "args | values -- comment :}" -- )  \ declare locals, in the order of a stack comment
   false >r begin  next-name  s" :}" name= >r  s" --" name= r> or 0= while
      s" |" name= if  2drop r> drop true >r  else
         #locals @ negate add-local  r@ if 0 postpone literal then
      then
   repeat  r> drop
   begin  s" :}" compare while  next-name  repeat  end-locals ; compiler

: to ( i*x "name" -- )  \ change a value or a local
   ' dup ['] local = if  drop postpone (local!) slot ,  else  store-value  then ; immediate

\ Inside a code word a header would land amid the code, so the label lasts until end-code.
: label ( "name" -- )  building @ if  read-name here add-row  else  create  then ;  \ name this address

: end-code ( code-sys -- )             end-code no-locals ;                 \ end a word in machine code
: ;        ( colon-sys -- )            postpone ; no-locals ; compiler      \ end a definition
: does>    ( colon-sys -- colon-sys )  \ what follows is what the word just created will do with its address
   postpone does> no-locals ; compiler
: ;code    ( colon-sys -- code-sys )  \ the same in machine code, with that address less 6 in w
   colon-tag expect  postpone (;code) postpone (;) postpone [  no-locals assemble ; compiler
