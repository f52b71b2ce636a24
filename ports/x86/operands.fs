\ An operand is three cells. The last holds its kind, and its size in bytes if it has one.
\
\     a register    its number, 0
\     an immediate  a double
\     memory        a displacement, and the r/m field with any SIB byte above it

\ The size of an operand that needs no prefix: 2 in real mode, and 4 in long mode.
2 value usual-size ( -- u )

$0F constant size-mask ( -- mask )
$10 constant register-kind  ( -- bit )
$20 constant memory-kind    ( -- bit )
$40 constant immediate-kind ( -- bit )
$80 constant segment-kind   ( -- bit )

: register ( mode n "name" -- )  create , ,  does> dup @ 0 rot cell+ @ ;
: name-follows? ( -- flag )  >in @  parse-name nip  swap >in ! ;
: registers ( mode "names" -- )  \ the names on the rest of the line, numbered from 0
   0 begin  name-follows? while  2dup register 1+  repeat 2drop ;
register-kind 1 + registers al cl dl bl ah ch dh bh
register-kind 2 + registers ax cx dx bx sp bp si di
register-kind 4 + registers eax ecx edx ebx esp ebp esi edi
register-kind 8 + registers rax rcx rdx rbx rsp rbp rsi rdi
segment-kind registers es cs ss ds

: d#   ( d -- operand )  immediate-kind ;
: #    ( n -- operand )  s>d d# ;
: text# ( c-addr 4 -- operand )  drop 2@ swap d# ;
: byte ( operand -- operand )  1 + ;
: word ( operand -- operand )  2 + ;
: dword ( operand -- operand )  4 + ;

\ Real mode.
$100 constant absolute ( -- bit )
: [si+]    ( n -- operand )  4 memory-kind ;
: [di+]    ( n -- operand )  5 memory-kind ;
: [bx+]    ( n -- operand )  7 memory-kind ;
: []       ( addr -- operand )  6 absolute + memory-kind ;

\ Long mode. The base may not be rbp.
4 constant sib-follows ( -- r/m )
: sib ( base index shift -- r/m )  3 lshift + 3 lshift +  8 lshift sib-follows + ;
: [+] ( register n -- operand )
   >r 2drop
   dup sib-follows = if  dup 0 sib  then
   r> swap memory-kind ;
: [+*] ( base index shift -- operand )  >r 2drop >r 2drop  r> r> sib  0 swap memory-kind ;

create target ( -- a-addr )  3 cells allot
create source ( -- a-addr )  3 cells allot
: operand! ( operand a-addr -- )  tuck ! cell+ 2! ;
: one  ( operand -- )            target operand! ;
: two  ( operand1 operand2 -- )  source operand! one ;
: is?     ( a-addr kind -- flag )  swap @ and 0<> ;
: size-of ( a-addr -- u )          @ size-mask and ;
: number-of ( a-addr -- n )        cell+ 2@ drop ;
: value-of  ( a-addr -- d )        cell+ 2@ ;
: short? ( n -- flag )  128 + 256 u< ;
: small? ( a-addr -- flag )  value-of over 0< =  swap short? and ;

: fields, ( mod reg r/m -- )  -rot swap 3 lshift + 3 lshift + byte, ;
: mod-for   ( displacement -- mod )  dup if  short? if 1 else 2 then  then ;
: absolute? ( r/m -- flag )          absolute and  usual-size 2 = and ;
: has-sib?  ( r/m -- flag )          7 and sib-follows =  usual-size 4 = and ;
: memory, ( reg a-addr -- )
   value-of {: reg displacement r/m :}
   r/m absolute? if  0 reg 6 fields,  displacement word, exit  then
   displacement mod-for reg r/m 7 and fields,
   r/m has-sib? if  r/m 8 rshift byte,  then
   displacement mod-for case
      1 of  displacement byte,  endof
      2 of  displacement usual-size 2 = if word, else s>d dword, then  endof
   endcase ;
: modrm, ( reg a-addr -- )  dup memory-kind is? if memory, else >r 3 swap r> number-of fields, then ;

$66 constant other-size ( -- byte )
$48 constant rex.w      ( -- byte )
: prefix, ( size -- )
   dup 8 = if  rex.w byte,  then
   2 = usual-size 4 = and if  other-size byte,  then ;

\ The low bit of many an opcode tells a byte from anything wider.
: sized, ( opcode size -- )  dup 0= abort" say byte or word"  dup prefix,  1 > - byte, ;
: immediate, ( a-addr size -- )
   >r value-of r>
   dup 1 = if  2drop byte, exit  then
   2 = if  drop word,  else  dword,  then ;
