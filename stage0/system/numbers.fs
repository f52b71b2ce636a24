\ What the interpreter does with a name that is no word.

private
2 0 help-request             service help             ( c-addr u -- )
3 0 check-number-request     service check-number     ( c-addr u base -- )
0 0 unclosed-comment-request service unclosed-comment ( -- )

\ help is no word, so that a program's own always wins, even one after [undefined] help.
inline help? ( c-addr u -- flag )  dup 4 =  state @ 0= and if  folded s" help" compare 0=  else  2drop false  then ;

4 equate least-too-wide  \ the digits of the shortest number that fills more than a cell, in base 36
: (number,) ( c-addr u -- i*x )  \ push or compile a number, which is a double if it ends in a point
   2dup character? if single exit then
   2dup help? if  2drop parse-name help exit  then
   dup least-too-wide >= hosted @ and if  2dup base @ check-number  then
   (number) '.' prefix? >r  undefined-word ?throw drop
   r> if  state @ if postpone 2literal then  else  drop ?literal  then ;
' (number,) is number

public
: ( ( "text" -- )  skip-comment hosted @ and if unclosed-comment then ; immediate  \ skip the text up to ), on later lines too
