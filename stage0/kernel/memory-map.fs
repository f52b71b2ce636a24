\ What lies above the dictionary. None of it is saved, and all of it is zero at boot.
\ The system reads this file too, and memory-rules.fs checks it.
\
\ Each stack fills a kilobyte in which one address bit is set. Its neighbours hold
\ only transient text, so a stack that runs over before the next check harms nothing.

10 equate stack-shift
1 stack-shift lshift equate stack-bit

$F7F8 constant tib ( -- c-addr )  \ the line being read
$F7F0 constant rp0 ( -- a-addr )  \ the return stack pointer when that stack is empty
$F200 constant pad ( -- c-addr )  \ free bytes for a program; pictured output grows down from here
$F040 equate word-buffer
$EFFE constant sp0 ( -- a-addr )  \ the data stack pointer when that stack is empty
$E800 equate string-buffers       \ the system's, for strings outside definitions
string-buffers equate dictionary-end

1024 equate /tib
 256 equate /pad
 176 equate /hold
 255 equate max-counted           \ the longest counted string
1024 equate /string-buffers
pad /hold - equate hold-floor

\ An uncaught exception is reported with the middle of the data stack for a return stack.
sp0 stack-bit 1 rshift - equate report-stack

\ An empty stack's tos holds this value. A word that takes an item too many
\ and gives one back changes it, which no pointer would show.
$F325 equate canary

$FE20 equate input-stack
   40 equate max-inputs
   12 equate /input
$FDDE equate name-buffer

\ The /input bytes from 'source on describe the input source, and are nested together.
$FDD2       constant 'source  ( -- a-addr )  \ holds the input's length and address, for 2@
'source 4 + constant >in      ( -- a-addr )  \ holds the offset of the parse area
>in 2 +     constant >token   ( -- a-addr )  \ holds the address of the last name parsed
>token 2 +  constant input-id ( -- a-addr )  \ holds what source-id gives
input-id 2 + constant blk     ( -- a-addr )  \ holds the block being loaded, or 0

$FDD0 constant #inputs   ( -- a-addr )  \ holds the number of suspended input sources
$FDCE constant handler   ( -- a-addr )  \ holds the innermost catch frame, or 0
$FDCC constant state     ( -- a-addr )  \ holds true while compiling
$FDCA constant base      ( -- a-addr )  \ holds the radix of numbers
$FDC8 constant hld       ( -- a-addr )  \ holds the start of the pictured output
$FDC6 constant building  ( -- a-addr )  \ holds the start of an unfinished word, or 0
$FDC4 constant this      ( -- a-addr )  \ holds the word that recurse calls
$FDC2 constant leaves    ( -- a-addr )  \ holds the chain of jumps out of the open loop
$FDC0 constant last-op   ( -- a-addr )  \ holds the last call compiled, or 0 if here was asked for since
$FDBE constant ceiling   ( -- a-addr )  \ holds the end of the dictionary's room
$FDBA constant complaint ( -- a-addr )  \ holds the text of the last abort", for 2@

$FC00 equate system-cells         \ the system's working storage
  442 equate /system-cells

end-cell    constant dp     ( -- a-addr )  \ holds here
latest-cell constant latest ( -- a-addr )  \ holds the newest word
