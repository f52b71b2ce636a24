\ The video mode: text in 50 rows, so that a picture of pixels.fs fits, with the 256 patterns of Braille for a second font.

    3 constant colour-text   ( -- n )
$1112 constant small-letters ( -- n )
$1100 constant load-font     ( -- n )
$1103 constant choose-fonts  ( -- n )
    8 constant glyph-height  ( -- u )
    4 constant second-if-bright ( -- n )

\ For each row of dots, the bits of its left dot and its right.
label dot-bits  $0801 word,  $1002 word,  $2004 word,  $8040 word,

label set-video-mode
   ax colour-text # mov,  video-bios int,
   ax small-letters # mov,  bx bx xor,  video-bios int,
   buffer-segment # push,  es pop,  di di xor,  dx dx xor,
label next-pattern
   si dot-bits # mov,
label next-dots
   al al xor,
   0 [si+] dl test,  no-left je,  al $F0 # or,
label no-left
   1 [si+] dl test,  no-right je,  al $0F # or,
label no-right
   stosb,  stosb,  si 2 # add,  si set-video-mode # cmp,  next-dots jne,
   dl inc,  next-pattern jne,
   ax load-font # mov,  bx glyph-height 8 lshift 1+ # mov,  cx 256 # mov,  bp bp xor,  video-bios int,
   ax choose-fonts # mov,  bl second-if-bright # mov,  video-bios int,  ret,
