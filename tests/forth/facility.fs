\ Facility. The terminal's words are tested from outside.

begin-structure point  field: p.x  cfield: p.tag  6 +field p.name  end-structure
t{ point 100 p.x 100 p.tag 100 p.name -> 9 100 102 103 }t
t{ time&date 2020 > swap 1 13 within and swap 1 32 within and swap 24 u< and nip nip -> true }t
t{ 1 ms emit? key? -> true false }t
t{ 'a' ekey>char k-up ekey>char k-f1 ekey>fkey -> 'a' true k-up false k-f1 true }t
t{ s" MAX-D" environment?  s" floored" environment?  s" no-such-word" environment? -> 2147483647. true false true false }t
: answer ( "name" -- i*x )  parse-name environment? drop ;
t{ answer /counted-string  answer /hold  answer /pad  answer address-unit-bits  answer max-char -> 255 176 256 8 255 }t
t{ answer max-n  answer max-u  answer max-ud  answer wordlists  answer #locals -> 32767 -1 -1. 16 16 }t
t{ answer stack-cells 400 >  answer return-stack-cells 300 > -> true true }t

\ A library defines a service in this way. Number 8 tells whether the output is at the start of a line.
get-order 1 swap 1+ set-order  0 1 8 service margin?  previous
t{ margin? 'x' emit margin? -> true false }t
