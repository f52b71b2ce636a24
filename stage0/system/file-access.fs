\ The File-Access word set, but for the words that make a file the input source.

public
1 constant r/o ( -- fam )  \ the mode for reading
2 constant w/o ( -- fam )  \ the mode for writing
3 constant r/w ( -- fam )  \ the mode for reading and writing
: bin ( fam1 -- fam2 )  ;  \ the same mode, since every file is binary

3 2 open-file-request       service open-file       ( c-addr u fam -- fileid ior )        \ open the named file
3 2 create-file-request     service create-file     ( c-addr u fam -- fileid ior )        \ create the named file, or empty it, and open it
1 1 close-file-request      service close-file      ( fileid -- ior )                     \ close a file
3 2 read-file-request       service read-file       ( c-addr u1 fileid -- u2 ior )        \ read up to u1 bytes, and give their number
3 3 read-line-request       service read-line       ( c-addr u1 fileid -- u2 flag ior )   \ read a line of up to u1 bytes, and give its length; flag is false at the end of the file
3 1 write-file-request      service write-file      ( c-addr u fileid -- ior )            \ write a string
1 3 file-position-request   service file-position   ( fileid -- ud ior )                  \ where the next byte goes
3 1 reposition-file-request service reposition-file ( ud fileid -- ior )                  \ go to that offset
1 3 file-size-request       service file-size       ( fileid -- ud ior )                  \ the bytes in a file
3 1 resize-file-request     service resize-file     ( ud fileid -- ior )                  \ cut or extend a file
1 1 flush-file-request      service flush-file      ( fileid -- ior )                     \ make the writes last
2 1 delete-file-request     service delete-file     ( c-addr u -- ior )                   \ remove the named file
4 1 rename-file-request     service rename-file     ( c-addr1 u1 c-addr2 u2 -- ior )      \ give a file the second name
2 2 file-status-request     service file-status     ( c-addr u -- x ior )                 \ ior is 0 if the file exists
4 1 replace-file-request    service replace-file    ( addr u1 c-addr u2 -- ior )  \ write a whole file, or leave the old one

: write-line ( c-addr u fileid -- ior )  \ write a string and a line feed
   dup >r write-file ?dup 0= if  s\" \n" r@ write-file  then  r> drop ;
