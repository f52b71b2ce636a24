\ Words for looking around in a grown Forth. No build loads them.

: cr    ( -- )    10 emit ;
: space ( -- )    bl emit ;
: ."    ( "text" -- )  text, compile type ; immediate
: char  ( "name" -- char )  parse-name drop c@ ;
: [char]  ( "name" -- )  char compile lit , ; immediate
: recurse ( -- )  newest @ >xt , ; immediate

: .digits ( u -- )  dup 1 rshift 5 /  dup if dup recurse then  10 * - '0' + emit ;
: u.      ( u -- )  .digits space ;
: .       ( n -- )  dup 0< if '-' emit negate then  u. ;
: .s      ( -- )    '<' emit depth .digits '>' emit space  depth 0 ?do  sp0 i 1+ cells - @ .  loop ;
: .name   ( header -- )  >length dup @ 0 ?do  cell+ dup @ emit  loop drop space ;
: words   ( -- )    bl 0 do  i cells chains + begin  @ dup while  dup .name  repeat drop  loop cr ;
