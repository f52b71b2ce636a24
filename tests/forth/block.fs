\ Block, and the raw block words.

: put ( c-addr u block -- )  buffer dup 1024 blank swap move update ;
t{ 9 block c@  9 block 1023 + c@ -> bl bl }t
s" 1 blk @ \ 2" 5 put   s" 5 load 7 block drop 8 block drop 3" 6 put   flush
t{ 5 load -> 1 5 }t   t{ 5 6 thru blk @ -> 1 5 1 5 3 0 }t
t{ s" lost" 5 put empty-buffers 5 block c@ -> '1' }t
t{ s" A" 1 put s" B" 2 put s" C" 3 put  1 block c@ 2 block c@ 3 block c@ -> 'A' 'B' 'C' }t
t{ s" no-such-word" 4 put  unused thrown 4 load| swap unused - blk @ -> -13 0 0 }t
t{ s" 1 ( to the end" 4 put  4 load -> 1 }t
t{ thrown 0 load|  thrown 65535 block| -> -35 -35 }t
t{ 20 s" raw" write-block  pad 5 '.' fill  20 pad 5 read-block  pad 5 s" raw.." same? -> true }t
