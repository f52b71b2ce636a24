\ Runs a target word on the host, which is how a defining word serves the lines below it.
\
\ It walks the word's thread. A primitive is done by its namesake on the host, and so is a
\ word that works on the dictionary, since the target's own is not running.

variable thread ( -- a-addr )  \ holds the next cell to run, or 0 at the end
32 constant max-returns ( -- u )
create returns ( -- a-addr )  max-returns cells host-allot
variable #returns ( -- a-addr )

: return ( n -- a-addr )  \ the nth cell from the top of the return stack
   invert #returns @ +  dup max-returns u< 0=
   abort" a word that the metacompiler runs nests too deep, or unbalances the return stack"  cells returns + ;
: t->r    ( x -- )      1 #returns +!  0 return ! ;
: t-r@    ( -- x )      0 return @ ;
: t-r>    ( -- x )      t-r@  -1 #returns +! ;
: enter   ( taddr -- )  thread @ t->r  thread ! ;
: t-exit  ( -- )        t-r> thread ! ;
: operand ( -- x )      thread @ t@  2 thread +! ;
: t-text  ( -- c-addr u )  operand  thread @ >host swap  dup thread +! ;

\ A loop keeps its limit under its index.
: t-0branch ( flag -- )         operand swap if drop else thread ! then ;
: t-branch  ( -- )              false t-0branch ;
: t-(do)    ( limit index -- )  swap t->r t->r ;
: t-(?do)   ( limit index -- )  2dup <> >r t-(do) r> t-0branch ;
: t-lap     ( -- n )            t-r@ 1 return @ - signed ;
: t-(+loop) ( n -- )            t-lap over 0 return +!  tuck xor swap t-lap xor and 0< t-0branch ;
: t-(loop)  ( -- )              1 t-(+loop) ;
: t-unloop  ( -- )              -2 #returns +! ;
: t-j       ( -- n )            2 return @ ;

: t-/        ( n1 n2 -- quot )  /mod nip ;
: t-mod      ( n1 n2 -- rem )   /mod drop ;
: t-rshift   ( x1 u -- x2 )     swap 16-bits swap rshift ;
: t-(.")     ( -- )             t-text type ;
: t-(abort") ( flag -- )        t-text rot if type abort then 2drop ;

: perform-twin ( -- )  newest dup take-word s" perform" twin ;  \ make the newest word's name run it
: t-(does>) ( -- )
   newest kind dup created-kind <> swap does-kind <> and abort" does> needs a word made by create"
   newest flags-field +  dup tc@ kind-mask invert and does-kind or  swap tc!
   s" (does)" take-name found  /does-code 0 do  dup i + tc@ newest i + tc!  loop drop
   thread @ newest /does-code + t!  t-exit
   newest take-word register? 0= if perform-twin then ;

create stand-ins ( -- table )  table,
: stands-in ( xt "name" -- )  read-name  0 swap stand-ins list-in record ;
' t->r stands-in >r            ' t-r> stands-in r>              ' t-r@ stands-in r@
' t-exit stands-in exit        ' t-exit stands-in (;)           ' t-(does>) stands-in (does>)
' operand stands-in (lit)      ' operand stands-in (['])        ' drop stands-in needs
' t-branch stands-in branch    ' t-0branch stands-in 0branch    ' t-r@ stands-in i
' t-branch stands-in (again)   ' t-0branch stands-in (until)    ' t-j stands-in j
' t-(do) stands-in (do)        ' t-(?do) stands-in (?do)        ' t-unloop stands-in unloop
' t-(loop) stands-in (loop)    ' t-(+loop) stands-in (+loop)    ' t-rshift stands-in rshift
' t-/ stands-in /              ' t-mod stands-in mod
' t-(.") stands-in (.")        ' t-(abort") stands-in (abort")

: namesake? ( -- flag )  \ does the host's word of the name in hand do what the kernel's does?
   s" dup drop swap over nip tuck rot ?dup 2dup 2drop + - * /mod 1+ 1- 2* negate " among?
   s" invert and or xor lshift 0= 0< = <> < > u< @ ! +! c@ c! fill cell+ cells char+ chars " among? or
   s" align aligned here allot , c, create constant variable immediate ' char emit . u. " among? or ;
: namesake ( -- xt )  s" host-' " <text  name #name @ +text  text> evaluate ;

: cannot-run ( -- )
   s" the metacompiler cannot run the machine code of " type .name
   s" , which this line needs: write it with other words, or build the data with a macro" type abort ;

: step ( i*x xt -- j*x )  \ do a primitive, or enter a thread
   dup take-word
   begin  dup kind defer-kind = while  action-field + t@ dup take-word  repeat
   dup kind constant-kind = over kind value-kind = or if  value-field + t@ exit  then
   dup kind created-kind = if  /created-code + exit  then
   dup kind does-kind = if  dup /does-code + t@ enter  /created-code + exit  then
   stand-ins list-in find-record ?dup if  nip >action @ execute exit  then
   namesake? if  drop namesake execute exit  then
   dup kind colon-kind <> if cannot-run then  /colon-code + enter ;

: perform ( i*x xt -- j*x )
   resolve-forwards  0 thread !  0 #returns !
   begin  step  depth if signed then  thread @ while  operand  repeat ;
