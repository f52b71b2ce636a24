\ A picture spelled out with `pixels`, and then enlarged.

require pixels.fs

clear
pixels ......******........
pixels ....**.*..*.**...**.
pixels ...*..*....*..*.*.**
pixels ..*.**.****.**.*****
pixels ..*...*....*...***..
pixels .*****************..
pixels *..**.......**......
pixels ...***......***.....

: dot ( x y -- )
   8 * 48 + swap 8 * swap
   7 0 do  2dup i + swap dup 6 + hline  loop 2drop ;
: enlarge ( -- )
   8 0 do  20 0 do  i j get if  i j reset  i j dot  then  loop loop ;

enlarge show
