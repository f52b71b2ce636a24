\ The words that read the console, which is keys.in.

t{ key? ekey? key -> true true 'A' }t
t{ pad 3 accept  pad swap type -> }t   prints" lin"
t{ ekey ekey ekey ekey ekey ekey -> k-up k-down k-right k-left k-end k-home }t
t{ ekey ekey ekey ekey -> k-insert k-delete k-prior k-next }t
t{ ekey ekey ekey ekey ekey ekey -> k-f1 k-f2 k-f3 k-f4 k-f5 k-f6 }t
t{ ekey ekey ekey ekey ekey ekey -> k-f7 k-f8 k-f9 k-f10 k-f11 k-f12 }t
t{ ekey ekey ekey -> k-delete k-ctrl-mask or  k-up k-shift-mask or  'x' k-alt-mask or }t
t{ ekey ekey ekey ekey  ekey ekey  ekey ekey -> k-home k-end k-home k-end  k-f1 k-f4  k-f1 k-f5 }t
t{ key? key -> false -1 }t   t{ form 0> swap 0> -> true true }t
