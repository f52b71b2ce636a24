\ The text screen. It is written directly, since a BIOS may copy its own output to the serial port.
\ Of a terminal's escape sequences it obeys those of page and at-xy, and passes over the rest.

80 constant columns ( -- u )
50 constant rows    ( -- u )
columns 2* constant /row ( -- u )
rows /row * constant /screen ( -- u )
$0720 constant blank-cell ( -- x )  \ a space, grey on black
$07B1 constant shade-cell ( -- x )  \ stands for any character beyond ASCII, but for Braille
$0F constant braille-colour ( -- byte )  \ white, which selects the second font
$28 constant braille-page   ( -- byte )  \ the high byte of those characters
$3D4 constant crt-index ( -- port )
12 constant window-register ( -- n )
14 constant cursor-register ( -- n )
$8000 /screen - 4 rshift constant last-window ( -- u )  \ in units of 16 bytes, as window is

label clear-screen
   al escape # mov,  show call,  al 'J' # mov,

\ Shows al, and may change every register but es. The screen is a window that slides over the
\ adapter's memory, so scrolling copies nothing until the window has reached the end of that.
label show
   es push,  to-window call,  di cursor [] mov,
   draw call,
   di /screen # cmp,  placed jb,
   window [] word /row 4 rshift # add,  window [] word last-window # cmp,  slid jb,
   ds push,  es push,  window [] word 0 # mov,  to-window call,  ds pop,
   di di xor,  si /row # mov,  cx /screen /row - 2/ # mov,  rep, movs,  ds pop,
label slid
   to-window call,  di /screen /row - # mov,
   di push,  ax blank-cell # mov,  cx columns # mov,  rep, stos,  di pop,
label placed
   cursor [] di mov,  es pop,
   bx window [] mov,  bx 3 # shl,  cl window-register # mov,  set-crt call,
   di 1 # shr,  bx di add,  cl cursor-register # mov,

\ Sets the adapter's register cl and the next to bx.
label set-crt
   dx crt-index # mov,  al cl mov,  out,  dx inc,  al bh mov,  out,
   dx dec,  al cl mov,  al inc,  out,  dx inc,  al bl mov,  out,  ret,

label to-window  bx window [] mov,  bx screen-segment # add,  es bx mov,  ret,

\ Draws al at di, and moves di on.
label draw
   in-escape [] byte 0 # cmp,  escaped long-jne,
   al escape # cmp,  start-escape long-je,
   al return # cmp,  to-margin long-je,
   al line-feed # cmp,  downward long-je,
   al backspace # cmp,  backward long-je,
   al $80 # cmp,  ascii jb,  al $C0 # cmp,  continuation jb,
   ax 15 # and,  character [] ax mov,  ax shade-cell # mov,  glyph jmp,
label ascii
   al 32 # cmp,  visible jae,  al 32 # mov,
label visible  ah blank-cell 8 rshift # mov,
label glyph
   stos,  to-column call,  has-wrapped [] byte 0 # mov,  ax ax test,  drawn jne,  has-wrapped [] byte inc,
label drawn  ret,

\ The first byte of UTF-8 has left a shade, which the last replaces if they are Braille.
label continuation
   ax $3F # and,  bx character [] mov,  bx 6 # shl,  ax bx or,  character [] ax mov,
   ah braille-page # cmp,  drawn jne,  di di test,  drawn je,
   ah braille-colour # mov,  es:, -2 [di+] ax mov,  ret,

\ Gives in ax how far di is from the start of its row.
label to-column  ax di mov,  cl /row # mov,  cl div,  ax 8 # shr,  ret,

\ After a full row, the cursor still counts as in that row.
label to-margin
   has-wrapped [] byte 0 # cmp,  in-row je,  has-wrapped [] byte 0 # mov,  di 2 # sub,
label in-row  to-column call,  di ax sub,  ret,
label downward   di /row # add,  ret,
label backward   di di test,  drawn je,  di 2 # sub,  ret,
label start-escape  in-escape [] al mov,  escape-numbers [] word 0 # mov,  ret,

\ bl is the number being read, and bh the one before it.
label escaped
   bx escape-numbers [] mov,
   al '[' # cmp,  drawn long-je,
   al ';' # cmp,  not-next jne,  bx 8 # shl,  keep-numbers jmp,
label not-next
   al '@' # cmp,  command jae,
   al '0' # sub,  cl al mov,  al 10 # mov,  bl mul,  al cl add,  bl al mov,
label keep-numbers  escape-numbers [] bx mov,  ret,
label command
   in-escape [] byte 0 # mov,  has-wrapped [] byte 0 # mov,
   al 'H' # cmp,  not-place jne,
   bx $0101 # sub,  ignored jb,  bh rows # cmp,  ignored jae,  bl columns # cmp,  ignored jae,
   al columns # mov,  bh mul,  di bl movzx,  di ax add,  di di add,  ret,
label not-place
   al 'J' # cmp,  ignored jne,
   di di xor,  ax blank-cell # mov,  cx /screen 2/ # mov,  rep, stos,  di di xor,
label ignored  ret,
