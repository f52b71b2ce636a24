\ The page adds this to pixels.fs. It has a real canvas, which it fills from memory when asked.

create show-request ( -- addr )  80 ,
: show ( -- )  -1 show-request 2 write-block  -1 show-request 0 read-block ;
