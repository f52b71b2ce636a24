\ Input sources: the console, files, blocks and strings.
\
\ The host decodes each file and keeps its current line. So nested files share tib,
\ and the outer line is fetched again when an inner file ends.

16 equate max-includes

private
5 1 open-source-request  service open-source ( c-addr u includer here once? -- fileid | 0 )
1 1 next-line-request    service next-line   ( fileid -- flag )
3 1 fetch-line-request   service fetch-line  ( fileid c-addr u1 -- u2 )
3 1 line-place-request   service line-place  ( fileid c-addr u1 -- u2 )
1 4 mark-line-request    service mark-line   ( fileid -- ud1 ud2 )
5 1 restore-line-request service return-to   ( ud1 ud2 fileid -- flag )

\ A frame is the cells from 'source on, or a suspended source's copy of them.
: frame>token ( frame -- c-addr )  dup [ >token 'source - ] literal + @  swap 2@ + umin ;
: frame>id    ( frame -- x )       [ input-id 'source - ] literal + @ ;
: frame>block ( frame -- u )       [ blk 'source - ] literal + @ ;
inline suspended ( n -- frame )    /input * input-frame swap - ;  \ the nth from the inside
: innermost ( xt -- frame )  \ the innermost source that xt accepts; the console is the last
   'source  #inputs @ 1+ 1 ?do  2dup swap execute if leave then  drop i suspended  loop  nip ;
: has-lines?  ( frame -- flag )  dup frame>id 1+ 0<> swap frame>block 0= and ;  \ is it a file or the console?
: line-source ( -- fileid )      ['] has-lines? innermost frame>id ;
: load-line   ( fileid -- u )    tib /tib fetch-line ;
: in-lines?   ( -- flag )        'source has-lines? hosted @ and ;  \ does the host keep the lines of this source?
: take-line   ( -- )             tib input-id @ load-line set-source ;

inline next-block ( -- flag )  blk @ 1+ dup service-block <> if enter-block true else 0= then ;
: refill-any ( -- flag )
   blk @ if next-block exit then
   in-lines? 0= if (refill) exit then
   'source @ >r  'source off  input-id @ next-line  r> 'source !  \ an error is not in the old line
   dup if take-line then ;
' refill-any is refill

2 scratch #includes ( -- a-addr )
: pop-any ( -- )
   blk @ if  source drop free drop  then
   input-id @  (pop-input)  dup 0> if
      close-file drop  -1 #includes +!  line-source load-line
   then  drop ;
' pop-any is pop-input

: interpret-lines ( i*x -- j*x )
   building @ >r  begin refill while interpret repeat  building @ r> <> unexpected-end ?throw ;

public
: source-id ( -- 0 | -1 | fileid )  input-id @ ;  \ 0 for the console, -1 for a string, or the file being read

: include-file ( i*x fileid -- j*x )  \ interpret an open file, and close it
   dup 0<= file-error ?throw  #includes @ max-includes > if  close-file includes-too-deep throw  then
   push-input  1 #includes +!  tib 0 set-source  interpret-lines pop-input ;

private
: (include) ( i*x c-addr u once? -- j*x )  >r line-source here r> open-source ?dup if include-file then ;

public
: included ( i*x c-addr u -- j*x )  false (include) ;      \ interpret the named file
: required ( i*x c-addr u -- j*x )  true (include) ;       \ interpret the named file, unless it is loaded already
: include  ( i*x "name" -- j*x )    read-name included ;   \ interpret the file whose name follows
: require  ( i*x "name" -- j*x )    read-name required ;   \ load the file or library whose name follows, unless it is loaded already

\ Four cells mark a line, and then come the block, the offset and the source.
7 equate #saved
: save-input ( -- x1 ... xn n )  \ mark this place in the input
   in-lines? if input-id @ mark-line else 0 0 0 0 then  blk @ >in @ input-id @ #saved ;
: restore-input ( x1 ... xn n -- flag )  \ go back there; true means that it cannot
   dup #saved <> if  0 ?do drop loop  true exit  then  drop
   input-id @ <> 2 pick 0= blk @ 0= <> or if  2drop 2drop 2drop true exit  then
   >r ?dup if enter-block then
   in-lines? if  input-id @ return-to dup if take-line then 0=  else  2drop 2drop false  then
   r> over if drop else >in ! then ;
