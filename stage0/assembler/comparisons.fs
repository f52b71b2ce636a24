\ Signs and order, for which the machine has no instruction.

15 constant sign-shift ( -- u )  \ a shift right by this leaves only the sign

\ Leaves 1 in z if the first register is the less, else 0. The difference
\ tells when the signs agree; otherwise the sign of `decider` does.
: (less,) ( reg1 reg2 decider -- )
   >r  sign-shift w ldc,  over y swap w shr,  dup z swap w shr,  y y z sub,
   z rot rot sub,  r@ z y cp?,  z r> w shr, ;
: less,  ( reg1 reg2 -- )  over (less,) ;  \ z = 1 if less, signed; overwrites reg1, y and w
: uless, ( reg1 reg2 -- )  dup (less,) ;   \ the same unsigned; overwrites reg2, y and w
