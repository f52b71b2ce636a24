\ Assembles the Linux machine for an image of image-size bytes, which is to follow it in the file.

require x86.fs
4 to usual-size

next-pass include linux/machine.fs
next-pass include linux/machine.fs
next-pass include linux/machine.fs
