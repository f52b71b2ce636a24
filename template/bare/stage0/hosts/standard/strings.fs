\ Strings.

: /string ( c-addr1 u1 n -- c-addr2 u2 )  tuck - >r + r> ;
: -trailing ( c-addr u1 -- c-addr u2 )  begin  dup while  2dup + 1- c@ bl = while  1-  repeat then ;
: compare ( c-addr1 u1 c-addr2 u2 -- n )
   rot 2dup swap - >r  min 0 ?do
      over i + c@ over i + c@ - ?dup if  nip nip 0< 1 or  unloop rdrop exit  then
   loop  2drop r> dup if 0< 1 or then ;
: str= ( c-addr1 u1 c-addr2 u2 -- flag )  rot over = if  tuck compare 0=  else  drop 2drop 0  then ;
: string-prefix? ( c-addr1 u1 c-addr2 u2 -- flag )  tuck 2>r min 2r> str= ;
: search ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 flag )
   2>r 2dup begin  2dup 2r@ string-prefix? if  2nip 2r> 2drop true exit  then  dup while  1 /string  repeat
   2drop 2r> 2drop false ;
: scan ( c-addr1 u1 char -- c-addr2 u2 )  >r begin  dup while  over c@ r@ <> while  1 /string  repeat then  rdrop ;
: toupper ( char1 -- char2 )  dup 'a' - 26 u< 32 and - ;
: place ( c-addr1 u c-addr2 -- )  2dup 2>r 1+ swap move  2r> c! ;

: keep ( c-addr1 u -- c-addr2 u )  dup from-pool swap  2dup 2>r copy 2r> ;
: s+   ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 )  2swap keep 2swap keep nip + ;
: sliteral ( c-addr u -- )  keep postpone 2literal ; immediate
: ?abort ( flag c-addr u -- )  rot if  0 0 fail  then 2drop ;
: c" ( "text" -- )  '"' parse dup 1+ from-pool dup literal,  2dup c!  1+ swap copy ; immediate
: ." ( "text" -- )  '"' parse compiling? if  postpone sliteral ['] type compile,  else  type  then ; immediate
: .( ( "text" -- )  ')' parse type ; immediate
: abort" ( "text" -- )  '"' parse postpone sliteral postpone ?abort ; immediate
: s" ( "text" -- | c-addr u )  '"' parse keep  compiling? if postpone 2literal then ; immediate

258 from-pool constant word-buffer ( -- c-addr )
: parse-skipping ( char "text" -- c-addr u )
   dup bl = if  drop parse-name exit  then
   begin  >in @ >r dup parse  dup 0= >in @ r> <> and while  2drop  repeat  rot drop ;
: word ( char "text" -- c-addr )
   parse-skipping 255 min  dup word-buffer c!  word-buffer 1+ swap copy  word-buffer ;
