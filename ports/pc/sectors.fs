\ The boot sector, the drivers and the directory.

include boot.fs
/sector 2 - pad-to,  $AA55 word,

include machine.fs
include console.fs
include keys.fs
include requests.fs
include screen.fs
include font.fs
include disk.fs
directory-sector /sector * pad-to,

1 word,  image-size word,
first-slot-sector /sector * pad-to,
