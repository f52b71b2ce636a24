\ The harness tells the tool in notes, which no output can disturb. A note is two writes to the
\ block of the host's services: a request with the note's letter, and then its bytes.

-1 constant t:service-block ( -- u )
13 constant t:note-request  ( -- n )
create t:request ( -- a-addr )  t:note-request , 0 ,

: t:note ( addr u char -- )
   t:request cell+ !  t:service-block t:request 2 cells write-block  t:service-block rot rot write-block ;
