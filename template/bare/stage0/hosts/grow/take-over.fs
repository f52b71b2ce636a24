\ Gives the second Forth its first words, and lets it read the rest of the input.

: begin-definition  take-name header  0 1- compiling ! ;                   \ ( "name" -- )
: end-definition    'exit @ ,  reveal  0 compiling ! ;                     \ ( -- )
: make-immediate    1 newest @ >immediate c! ;                             \ ( -- )
: finish-short      newest @ >copied c!  'exit @ ,  reveal ;               \ ( cells -- )  a use copies these
: make-constant     take-name header  literal,  2 finish-short ;           \ ( x "name" -- )
: skip-line         #line @ offset ! ;                                     \ ( "text" -- )
: find-thread       2dup look-up ?dup if nip nip >thread else on-undefined @ run then ;  \ ( c-addr u -- thread )
: offer             parse-name header  ,  1 finish-short ;                 \ ( xt "name" -- )

' dup offer dup          ' drop offer drop        ' swap offer swap        ' over offer over
' nip offer nip          ' tuck offer tuck        ' rot offer rot          ' ?dup offer ?dup
' 2dup offer 2dup        ' 2drop offer 2drop      ' 2swap offer 2swap      ' items offer depth
' + offer +              ' - offer -              ' * offer *              ' / offer /
' 1+ offer 1+            ' 1- offer 1-            ' 1+ offer char+         ' cell+ offer cell+
' and offer and          ' or offer or            ' lshift offer lshift    ' rshift offer rshift
' negate offer negate    ' 0= offer 0=            ' 0< offer 0<            ' u< offer u<
' = offer =              ' <> offer <>            ' < offer <              ' > offer >
' @ offer @              ' ! offer !              ' c@ offer c@            ' c! offer c!
' +! offer +!            ' here offer here        ' , offer ,              ' c, offer byte,
' push-r offer >r        ' pop-r offer r>         ' top-r offer r@         ' top-r offer i
' (exit) offer exit      ' (execute) offer execute                         ' execute offer run-code
' (branch) offer branch  ' (0branch) offer 0branch                         ' compile offer compile
' (do) offer (do)        ' (loop) offer (loop)    ' (+loop) offer (+loop)  ' unloop offer unloop
' lap offer lap          ' emit offer emit        ' radix offer base       ' offset offer >in
' next-line offer refill ' take-until offer parse ' take-name offer parse-name
' cursor offer cursor    ' zeros, offer zeros,    ' literal, offer literal,
' find-thread offer find-thread                   ' interpret-text offer evaluate
' on-undefined offer on-undefined                 ' on-underflow offer on-underflow
' make-constant offer constant                    ' make-immediate offer immediate
' begin-definition offer :
' end-definition offer ;  make-immediate
' skip-line offer \  make-immediate

: take-over  depth floor !  begin  next-line while  interpret-line  repeat ;  \ ( -- )
take-over
