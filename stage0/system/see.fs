\ see. A label is named after its distance in bytes from the start of the word.

private
: end-of ( xt -- addr )  \ where the next word starts
   here buckets do
      i @ begin  2 pick over u< while  tuck >header umin swap older  repeat drop
   2 +loop  nip ;

: title  ( xt -- c-addr u )  name>string dup 0= if 2drop s" :noname" then ;
: .name  ( xt -- )    title type space ;
: .owner ( addr -- )  word-at .name ;
: .label ( addr -- )  'L' emit dup word-at - 0 .r ;
: .bare  ( xt -- )    name>string '(' prefix? + type space ;  \ a name such as (loop) without its brackets

inline .operand ( addr xt -- addr2 )  \ a call that takes what is at addr
   >r dup @  r@ operand-mask flag? case
      number-operand of  r@ ['] (lit) <> if r@ .bare then  .  endof
      word-operand   of  r@ .bare .owner  endof
      data-operand   of  r@ ['] (to) = if ." to " then  .owner  endof
      string-operand of
         r@ .bare  2dup swap cell+ swap r@ ['] (c") = negate /string type  '"' emit space  +
      endof
      r@ .bare  swap .label space  dup quotation-operand = if  swap /colon-code + swap  then
   endcase  r> drop cell+ ;

inline parts ( xt -- xt1 xt2 )  \ the two words that a fused word stands for
   fusions begin  2dup fused-field + @ <> while  /fusion +  repeat  nip 2@ swap ;
: .call ( addr xt -- addr2 )
   dup kind fused-kind = if  parts >r recurse r> recurse exit  then
   dup operand-mask flag? if .operand exit then
   dup ['] (;) = over ['] (do) = or over ['] (does>) = or if .bare else .name then ;

inline landing? ( addr xt -- flag )  \ does a jump in the word lead to addr?
   false swap dup end-of swap ?do  over i @ = or  loop  nip ;
inline .thread ( xt -- )
   dup >r /colon-code + begin
      dup r@ landing? if  dup .label ." : "  then
      dup cell+ swap @  dup >r  dup word-at over = over and if .call else u. then
      r> ['] (;) =  over r@ end-of u>= or
   until  r> 2drop ;

: .data ( xt addr -- )  swap end-of over - cr dump ;  \ the bytes of the word from addr on
1 0 list-code-request service list-code ( xt -- )
inline .instructions ( xt -- )  hosted @ if  list-code  else  dup .data  then ;

public
: see ( "name" -- )  \ print a word as it was written
   ' dup kind case
      colon-kind    of  ." : " dup .name dup .thread  endof
      constant-kind of  dup >value ? ." constant " dup .name  endof
      value-kind    of  dup >value ? ." value " dup .name  endof
      defer-kind    of  ." defer " dup .name ." \ runs " dup defer@ .owner  endof
      code-kind     of  ." code " dup .name dup .instructions ." end-code "  endof
      swap ." create " dup .name  over does-kind = if  ." \ made by " dup >value @ .owner  then
      dup dup >body .data swap
   endcase  immediate? if ." immediate" then cr ;
