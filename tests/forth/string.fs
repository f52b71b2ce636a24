\ String.

t{ s" ab  " -trailing nip  s" abc" 1 /string drop c@ -> 2 'b' }t
t{ s" abc" s" abd" compare  s" abc" s" ab" compare  s" " s" " compare  s\" \xFF" s" a" compare -> -1 1 0 1 }t
t{ s" banana" s" nan" search rot drop  s" ban" s" banana" search rot drop -> 4 true 3 false }t
t{ s" abcd" pad swap cmove  pad pad 1+ 3 cmove  pad 4 s" aaaa" same? -> true }t
t{ s" abcd" pad swap cmove  pad pad 1+ 3 cmove>  pad 1 blank  pad 4 s"  abc" same? -> true }t
: kept ( -- c-addr u )  [ s" text" ] sliteral ;
t{ kept s" text" same? -> true }t
s" Forth" s" name" replaces
t{ s" %NAME%: 100%% %x% %" pad 80 substitute -rot s" Forth: 100% %x% %" same? -> 1 true }t
t{ s" %name%" pad 4 substitute nip nip -> -78 }t
t{ s" 5%" pad unescape s" 5%%" same? -> true }t
: replace-often ( -- )  3000 0 do  s" x" s" k" replaces  loop ;
t{ s" long" s" k" replaces  here replace-often here -  s" %k%" pad 9 substitute drop s" x" same? -> 0 true }t
