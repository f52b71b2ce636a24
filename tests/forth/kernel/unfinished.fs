\ Input that ends inside a definition is an error.

1 ends" error -39 at \n"
quit
: unfinished ( -- )
