\ Private words for a library in standard Forth. They lie in a word list of its own, searched until end-library.

get-current  get-order wordlist swap 1+ set-order  definitions
constant outer-list ( -- wid )

: private ( -- )  definitions ;
: public  ( -- )  outer-list set-current ;
: end-library ( -- )  public previous ;

public
