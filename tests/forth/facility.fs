\ Facility. The terminal's words are tested from outside.

begin-structure point  field: p.x  cfield: p.tag  6 +field p.name  end-structure
t{ point 100 p.x 100 p.tag 100 p.name -> 9 100 102 103 }t
t{ time&date 2020 > swap 1 13 within and swap 1 32 within and swap 24 u< and nip nip -> true }t
t{ 1 ms emit? key? -> true false }t
t{ 'a' ekey>char k-up ekey>char k-f1 ekey>fkey -> 'a' true k-up false k-f1 true }t
t{ s" MAX-D" environment?  s" floored" environment?  s" nonesuch" environment? -> 2147483647. true false true false }t
