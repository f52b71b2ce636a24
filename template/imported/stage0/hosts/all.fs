\ Every host reads this file before your sources. Define here any other word of gforth's that they need.

require standard.fs

13312 constant image-room ( -- u )  \ the most bytes that the kernel may have
require image-memory.fs
