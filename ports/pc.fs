\ Assembles the first sectors of a disk whose block 0 has image-size bytes, and is to follow them.
\ If clips? is true, the machine keeps the book images' rule that the cell at $FFFF reads as 0.

require x86.fs
$7C00 to origin
require requests.fs
require pc/layout.fs

next-pass include pc/sectors.fs
next-pass include pc/sectors.fs
next-pass include pc/sectors.fs
