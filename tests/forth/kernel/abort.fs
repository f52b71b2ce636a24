\ abort" says only its own text.

1 ends" <why\n"
: stop ( -- )  ." <" true abort" why" ;
0 handler !  stop
