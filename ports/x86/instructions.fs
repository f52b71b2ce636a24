\ The instructions.

: pair-size ( -- u )  target size-of source size-of max ;
: register-form, ( opcode -- )  \ bit 1 of the opcode makes the register the target
   source memory-kind is? if  2 + pair-size sized,  target number-of source
   else  pair-size sized,  source number-of target  then  modrm, ;

: arithmetic ( n "name" -- )
   create ,  does> @ >r two
   source immediate-kind is? 0= if  r> 8 * register-form, exit  then
   source small? pair-size 1 > and if  $82 1  else  $80 pair-size  then
   swap pair-size sized,  r> target modrm,  source swap immediate, ;
0 arithmetic add,  1 arithmetic or,  4 arithmetic and,  5 arithmetic sub,  6 arithmetic xor,  7 arithmetic cmp,

: test, ( operand register -- )  two $84 register-form, ;
: mov, ( operand1 operand2 -- )
   two  target segment-kind is? if  $8E byte,  target number-of source modrm, exit  then
   source immediate-kind is? 0= if  $88 register-form, exit  then
   target memory-kind is? if  $C6 pair-size sized,  0 target modrm,
   else  pair-size prefix,  pair-size 1 = if $B0 else $B8 then target number-of + byte,  then
   source pair-size immediate, ;
: lea,   ( register memory -- )   two  target size-of prefix,  $8D byte,  target number-of source modrm, ;
: widen, ( register operand opcode -- )  >r two  $0F byte,  r> source size-of 1 > - byte,  target number-of source modrm, ;
: movzx, ( register operand -- )  $B6 widen, ;
: movsx, ( register operand -- )  $BE widen, ;
: imul,  ( register operand -- )  two  $AF0F word,  target number-of source modrm, ;
: times, ( register operand n -- )  \ imul with an immediate
   >r two  r@ short? if $6B else $69 then byte,  target number-of source modrm,
   r> dup short? if byte, else s>d dword, then ;
: exchange, ( register -- )  one  target size-of prefix,  $90 target number-of + byte, ;  \ with ax or eax

: unary ( opcode n "name" -- )  create , ,  does> 2@ 2>r one  2r> swap target size-of sized,  target modrm, ;
$FE 0 unary inc,  $FE 1 unary dec,  $F6 2 unary not,  $F6 3 unary neg,
$F6 4 unary mul,  $F6 6 unary div,  $F6 7 unary idiv,

: shift ( n "name" -- )  \ by an immediate, or by cl
   create ,  does> @ >r two  source immediate-kind is? if $C0 else $D2 then target size-of sized,
   r> target modrm,  source immediate-kind is? if source 1 immediate, then ;
4 shift shl,  5 shift shr,

: stack, ( segment-opcode opcode -- )  target segment-kind is? if drop target number-of 8 * else nip target number-of then + byte, ;
: pop,  ( register -- )  one $07 $58 stack, ;
: push, ( operand -- )
   one  target immediate-kind is? 0= if  $06 $50 stack, exit  then
   target small? if  $6A byte,  target 1  else  $68 byte,  target usual-size  then  immediate, ;

: distance, ( addr -- )  address 1+ -  dup short? 0= last-pass? and abort" this jump is too far"  byte, ;
: far-distance, ( addr -- )  address usual-size + -  usual-size 2 = if word, else s>d dword, then ;
: branch ( opcode "name" -- )  create ,  does> @ byte, distance, ;
$72 branch jb,  $73 branch jae,  $74 branch je,  $75 branch jne,  $78 branch js,  $79 branch jns,
$7D branch jge,  $E3 branch jcxz,  $EB branch jmp,
: long-jmp, ( addr -- )      $E9 byte, far-distance, ;
: call,     ( addr -- )      $E8 byte, far-distance, ;
: jmp-to,   ( register -- )  one  $FF byte,  4 target modrm, ;
: far-jmp,  ( addr segment -- )  $EA byte,  swap word, word, ;
: int,      ( n -- )         $CD byte, byte, ;

: plain ( opcode "name" -- )  create ,  does> @ dup 255 u> if word, else byte, then ;
$C3 plain ret,    $F4 plain hlt,    $FA plain cli,    $FB plain sti,    $FC plain cld,    $F9 plain stc,
$60 plain pusha,  $61 plain popa,   $26 plain es:,    $F3 plain rep,    $050F plain syscall,
$A4 plain movsb,  $AA plain stosb,  $AC plain lodsb,  $AE plain scasb,  $EC plain in,   $EE plain out,

\ These work on the usual size: ax in real mode, and eax in long mode.
$A5 plain movs,  $AB plain stos,  $98 plain extend,  $99 plain extend-to-dx,
