\ Where things lie on the disk and in memory.
\
\ The disk is the boot sector, the drivers, a directory, and slots of 64 KiB that each hold a block.
\ The directory has two cells for each slot: the block's number plus one, or 0, and its length.

512 constant /sector ( -- u )
  6 constant #driver-sectors ( -- u )
#driver-sectors 1+ constant directory-sector ( -- u )
directory-sector 1+ constant first-slot-sector ( -- u )
  4 constant /entry ( -- u )
128 128 * first-slot-sector + constant #sectors ( -- u )

\ Segments. Code, variables and the stack are in segment 0, and es is the machine's memory.
$1000 constant machine-segment ( -- u )
$2000 constant buffer-segment  ( -- u )
$B800 constant screen-segment  ( -- u )

\ The BIOS's interrupts, and its functions for the disk.
$10 constant video-bios    ( -- n )
$13 constant disk-bios     ( -- n )
$15 constant power-bios    ( -- n )
$16 constant keyboard-bios ( -- n )
$00 constant bios-reset    ( -- n )
$41 constant bios-check    ( -- n )
$42 constant bios-read     ( -- n )
$43 constant bios-write    ( -- n )

\ An emulator is slow to write near code, so the variables lie well below it.
$0600 value variables-end ( -- addr )
variables-end constant variables ( -- addr )
: reserve ( u "name" -- )  variables-end constant  variables-end + to variables-end ;
     32 reserve registers[]
      1 reserve drive
     16 reserve packet
      2 reserve cursor
      2 reserve window
      1 reserve in-escape
      2 reserve escape-numbers
      2 reserve character      \ as much as has come of one in UTF-8
      1 reserve has-wrapped    \ the last character filled its row
      1 reserve last-byte      \ the last of the output
      2 reserve ticks          \ the instructions up to the next look at the keys
      2 reserve raiser         \ where the program takes exceptions, or 0
      2 reserve code-register  \ the offset of the register in which it wants the code
      1 reserve interrupted
      2 reserve failure        \ the exception for a transfer that fails
      2 reserve trouble        \ the subroutine that prints why the last one did, or 0
      1 reserve bios-answer
      1 reserve keys-in        \ where the next key goes in the ring, and where the oldest is
      1 reserve keys-out
    256 reserve key-ring
      1 reserve wants-key      \ the program has asked whether a key waits, and so takes it as it is
      1 reserve last-key
      2 reserve line-start
      2 reserve line-end
   1100 reserve line
      0 reserve line-limit
variables-end negate 15 and reserve padding  \ the directory is named by its segment
/sector reserve directory
      0 reserve directory-end
$7000 constant stack-top ( -- addr )
