\ Assembles the Linux machine for an image of image-size bytes, which is to follow it in the file.
\ If clips? is true, it keeps the book images' rule that the cell at $FFFF reads as 0.

require x86.fs
4 to usual-size

\ The least machine has only what a build needs. listing.fs asks for that one.
[undefined] least? [if]  false constant least? ( -- flag )  [then]
: whole: ( "text" -- )  least? if postpone \ then ;     \ the rest of the line is for the whole machine
: least: ( "text" -- )  least? 0= if postpone \ then ;  \ the rest of the line is for the least

require requests.fs
require linux/layout.fs

next-pass include linux/machine.fs
next-pass include linux/machine.fs
next-pass include linux/machine.fs
