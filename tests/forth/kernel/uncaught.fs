\ The kernel stops at an exception that nothing catches, with its code in decimal.

1 ends" error -13 at no-such-word\n"
0 handler !  hex no-such-word more
