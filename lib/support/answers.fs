\ Sends new words to the list in which environment? finds its answers. The search for that list takes no room.

private
marker searching
: answers? ( wid -- flag )  s" max-n" rot find-in 0<> ;
: answers  ( -- wid )  \ or else the private list
   #wordlists @ 2 do  i answers? if  i unloop exit  then  loop  get-current ;
answers  searching set-current
