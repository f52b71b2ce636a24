\ The kernel stops at an exception that nothing catches, with its code in decimal.

1 ends" error -13 at nonesuch\n"
0 handler !  hex nonesuch more
