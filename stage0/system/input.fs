\ Input sources: the console, files, blocks and strings.
\
\ The host decodes each file and keeps its current line. So nested files share tib,
\ and the outer line is fetched again when an inner file ends.

private
5 1 17 service open-source ( c-addr u includer here once? -- fileid | 0 )
1 1 19 service next-line   ( fileid -- flag )
3 1 20 service fetch-line  ( fileid c-addr u1 -- u2 )
3 1 21 service line-place  ( fileid c-addr u1 -- u2 )
1 4 22 service mark-line   ( fileid -- ud1 ud2 )
5 1 23 service return-to   ( ud1 ud2 fileid -- flag )

\ A suspended source is a copy of the six cells from 'source on.
: frame>token ( frame -- c-addr )  dup 6 + @ swap 2@ + umin ;
: frame>id    ( frame -- x )       8 + @ ;
: frame>block ( frame -- u )       10 + @ ;
: suspended   ( n -- frame )       12 * input-frame swap - ;
: innermost ( xt -- frame )  \ the innermost source that xt accepts; the console is the last
   'source  #inputs @ 1+ 1 ?do  2dup swap execute if leave then  drop i suspended  loop  nip ;
: line-source ( -- fileid )  [: dup frame>id 1+ 0<> swap frame>block 0= and ;] innermost frame>id ;
: load-line   ( fileid -- u )  tib 1024 fetch-line ;

: next-block ( -- flag )  blk @ 1+ dup -1 <> if enter-block true else 0= then ;
: refill-any ( -- flag )
   blk @ if next-block exit then
   hosted @ 0= input-id @ -1 = or if (refill) exit then
   'source @ >r  'source off  input-id @ next-line  r> 'source !  \ an error is not in the old line
   dup if  tib input-id @ load-line set-source  then ;
' refill-any is refill

2 scratch #includes ( -- a-addr )
: pop-any ( -- )
   blk @ if  source drop free drop  then
   input-id @  (pop-input)  dup 0> if
      close-file drop  -1 #includes +!  line-source load-line
   then  drop ;
' pop-any is pop-input

: interpret-lines ( i*x -- j*x )
   building @ >r  begin refill while interpret repeat  building @ r> <> -39 ?throw ;

public
: source-id ( -- 0 | -1 | fileid )  input-id @ ;

: include-file ( i*x fileid -- j*x )
   dup 0<= -37 ?throw  #includes @ 16 > if  close-file -256 throw  then
   push-input  1 #includes +!  tib 0 set-source  interpret-lines pop-input ;

private
: (include) ( i*x c-addr u once? -- j*x )  >r line-source here r> open-source ?dup if include-file then ;

public
: included ( i*x c-addr u -- j*x )  false (include) ;
: required ( i*x c-addr u -- j*x )  true (include) ;
: include  ( i*x "name" -- j*x )    read-name included ;
: require  ( i*x "name" -- j*x )    read-name required ;

private
: in-lines? ( -- flag )  input-id @ 1+ 0<>  blk @ 0= and  hosted @ and ;

public
: save-input ( -- x1 ... x7 7 )
   in-lines? if input-id @ mark-line else 0 0 0 0 then  blk @ >in @ input-id @ 7 ;
: restore-input ( x1 ... xn n -- flag )
   dup 7 <> if  0 ?do drop loop  true exit  then  drop
   input-id @ <> 2 pick 0= blk @ 0= <> or if  2drop 2drop 2drop true exit  then
   >r ?dup if enter-block then
   in-lines? if  input-id @ return-to 0= dup 0= if tib input-id @ load-line set-source then
   else  2drop 2drop false  then
   r> over if drop else >in ! then ;
