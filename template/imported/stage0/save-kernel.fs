\ The end of the kernel's stream. Your assembler's here gives the size of the image.

here write-memory
