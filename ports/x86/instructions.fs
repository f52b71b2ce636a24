\ The instructions.

: pair-size ( -- u )  target size-of source size-of max ;
: immediate-source? ( -- flag )    source immediate-kind is? ;
: to-register,      ( -- )         target number-of source modrm, ;
: from-register,    ( -- )         source number-of target modrm, ;
: plus-target,      ( opcode -- )  target number-of + byte, ;

%10 constant register-is-target ( -- bit )
: register-form, ( opcode -- )
   source memory-kind is? if  register-is-target + pair-size sized,  to-register, exit  then
   pair-size sized,  from-register, ;

: immediate-form, ( n opcode size -- )
   >r  pair-size sized,  target modrm,
   source r> immediate, ;
: sign-extends? ( -- flag )  source small?  pair-size 1 > and ;
: arithmetic ( n "name" -- )
   create ,  does> @ >r two r>
   immediate-source? 0= if  8 * register-form, exit  then
   sign-extends? if  $82 1  else  $80 pair-size  then  immediate-form, ;
0 arithmetic add,  1 arithmetic or,  4 arithmetic and,  5 arithmetic sub,  6 arithmetic xor,  7 arithmetic cmp,

: test, ( operand register -- )  two $84 register-form, ;
: load-immediate, ( -- )
   pair-size prefix,
   pair-size 1 = if $B0 else $B8 then plus-target,
   source pair-size immediate, ;
: mov, ( operand1 operand2 -- )
   two
   target segment-kind is? if  $8E byte,  to-register, exit  then
   immediate-source? 0= if  $88 register-form, exit  then
   target memory-kind is? if  0 $C6 pair-size immediate-form, exit  then
   load-immediate, ;
: lea, ( register memory -- )  two  target size-of prefix,  $8D byte,  to-register, ;
: widen, ( register operand opcode -- )
   >r two
   $0F byte,  r> source size-of 1 > - byte,  to-register, ;
: movzx, ( register operand -- )  $B6 widen, ;
: movsx, ( register operand -- )  $BE widen, ;
: imul,  ( register operand -- )  two  $AF0F word,  to-register, ;
: times, ( register operand n -- )  \ imul with an immediate
   >r two
   r@ short? if $6B else $69 then byte,  to-register,
   r> dup short? if byte, else s>d dword, then ;
: exchange, ( register -- )  one  target size-of prefix,  $90 plus-target, ;  \ with ax or eax

: on-target, ( n opcode -- )  target size-of sized,  target modrm, ;
: unary ( opcode n "name" -- )  create , ,  does> 2@ 2>r one  2r> swap on-target, ;
$FE 0 unary inc,  $FE 1 unary dec,  $F6 2 unary not,  $F6 3 unary neg,
$F6 4 unary mul,  $F6 6 unary div,  $F6 7 unary idiv,

: shift ( n "name" -- )  \ by an immediate, or by cl
   create ,  does> @ >r two r>
   immediate-source? if  $C0 on-target,  source 1 immediate,  else  $D2 on-target,  then ;
4 shift shl,  5 shift shr,

: stack, ( segment-opcode opcode -- )
   target segment-kind is? if  drop target number-of 8 * + byte,  else  nip plus-target,  then ;
: pop,  ( register -- )  one $07 $58 stack, ;
: push, ( operand -- )
   one  target immediate-kind is? 0= if  $06 $50 stack, exit  then
   target small? if  $6A byte,  target 1  else  $68 byte,  target usual-size  then  immediate, ;

: distance, ( addr -- )
   address 1+ -
   dup short? 0= last-pass? and abort" this jump is too far"
   byte, ;
: far-distance, ( addr -- )  address usual-size + -  usual-size 2 = if word, else s>d dword, then ;
: branch ( opcode "name" -- )  create ,  does> @ byte, distance, ;
$72 branch jb,  $73 branch jae,  $74 branch je,  $75 branch jne,  $78 branch js,  $79 branch jns,
$7D branch jge,  $7E branch jle,  $E3 branch jcxz,  $EB branch jmp,
: long-branch ( opcode "name" -- )  create ,  does> @ $0F byte, byte, far-distance, ;
$82 long-branch long-jb,  $83 long-branch long-jae,  $84 long-branch long-je,  $85 long-branch long-jne,
$88 long-branch long-js,
: long-jmp, ( addr -- )      $E9 byte, far-distance, ;
: call,     ( addr -- )      $E8 byte, far-distance, ;
: jmp-to,   ( register -- )  one  $FF byte,  4 target modrm, ;
: far-jmp,  ( addr segment -- )  $EA byte,  swap word, word, ;
: int,      ( n -- )         $CD byte, byte, ;

: plain ( opcode "name" -- )  create ,  does> @ dup 255 u> if word, else byte, then ;
$C3 plain ret,    $F4 plain hlt,    $FA plain cli,    $FB plain sti,    $FC plain cld,    $F9 plain stc,
$60 plain pusha,  $61 plain popa,   $26 plain es:,    $F3 plain rep,    $050F plain syscall,
$9866 plain extend-byte,  \ al to ax, in long mode
$A4 plain movsb,  $AA plain stosb,  $AC plain lodsb,  $AE plain scasb,  $EC plain in,   $EE plain out,

\ A prefix in long mode: the register of the next instruction, which names one alone, is the one 8 further on.
$41 plain upper,

\ These work on the usual size: ax in real mode, and eax in long mode.
$A5 plain movs,  $AB plain stos,  $98 plain extend,  $99 plain extend-to-dx,
