\ The build stops here if two areas of memory-map.fs overlap, or a stack lies where it cannot be checked.

0 equate the-dictionary
dictionary-end claim the-dictionary

stack-bit claim-stack sp0
stack-bit claim-stack rp0

\ A store of a byte touches the two after it, so those belong to a buffer too.
2 equate overrun
/tib overrun +           claim tib
/pad                     claim pad
/hold                    claim hold-floor
max-counted 1+           claim word-buffer
/string-buffers          claim string-buffers
max-name overrun +       claim name-buffer
max-inputs /input *      claim input-stack
/system-cells            claim system-cells
/input                   claim 'source

2 claim #inputs   2 claim handler   2 claim state    2 claim base      2 claim hld       2 claim building
2 claim this      2 claim leaves    2 claim last-op  2 claim ceiling   4 claim complaint
