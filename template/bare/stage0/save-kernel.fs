\ The end of the kernel's stream. It stands apart from kernel.fs so that what is
\ added at the foot of that file is still part of the image.

write-target
