\ Functions of floats: a sum over 600,000 points of a damped wave. Prints 1406.
: wave ( F: x -- y )  fdup fsin  fover fnegate fexp f*  fswap 1e f+ fdup fln fswap fsqrt f/ f+ ;
: sweep ( F: sum1 -- sum2 )  2000 0 do  i s>d d>f 100e f/ wave f+  loop ;
: main ( -- )  0e  300 0 do sweep loop  300e f/ f>d d. cr ;
main bye
