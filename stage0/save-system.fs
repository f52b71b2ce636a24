\ The end of the system's stream. It stands apart from bootstrap.fs so that a word
\ added at the foot of that file is still part of the image.

finish-system
