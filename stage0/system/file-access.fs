\ The File-Access word set, but for the words that make a file the input source.

public
1 constant r/o ( -- fam )
2 constant w/o ( -- fam )
3 constant r/w ( -- fam )
: bin ( fam1 -- fam2 )  ;

3 2 32 service open-file       ( c-addr u fam -- fileid ior )
3 2 33 service create-file     ( c-addr u fam -- fileid ior )
1 1 34 service close-file      ( fileid -- ior )
3 2 35 service read-file       ( c-addr u1 fileid -- u2 ior )
3 3 36 service read-line       ( c-addr u1 fileid -- u2 flag ior )
3 1 37 service write-file      ( c-addr u fileid -- ior )
1 3 38 service file-position   ( fileid -- ud ior )
3 1 39 service reposition-file ( ud fileid -- ior )
1 3 40 service file-size       ( fileid -- ud ior )
3 1 41 service resize-file     ( ud fileid -- ior )
1 1 42 service flush-file      ( fileid -- ior )
2 1 43 service delete-file     ( c-addr u -- ior )
4 1 44 service rename-file     ( c-addr1 u1 c-addr2 u2 -- ior )
2 2 45 service file-status     ( c-addr u -- x ior )
4 1 46 service replace-file    ( addr u1 c-addr u2 -- ior )  \ write a whole file, or leave the old one

: write-line ( c-addr u fileid -- ior )  dup >r write-file ?dup 0= if  s\" \n" r@ write-file  then  r> drop ;
