\ READ and WRITE. A write fills a draft, which then replaces the block's file, as under `bootstrap run`.

   $C1 constant fresh-file   ( -- flags )  \ create it for writing, and follow no link
  $1B6 constant usual-mode   ( -- mode )   \ 666, less the umask
   $92 constant writable     ( -- mask )   \ 222
 $F000 constant kind-mask    ( -- mask )
 $8000 constant regular-file ( -- kind )
    24 constant mode-field   ( -- n )
     2 constant exclusively  ( -- n )

\ Leaves the block in eax. Sets the zero flag for block 65535, which has no file.
: operands, ( -- )  rbx rsp mov,  eax rdx reg[] movzx,  ax -1 # cmp, ;

label name-block
   position rsi mov,  #left ecx mov,
   rax push,  rdi name lea,  s" block" append,  rax pop,  append-number call,  s" .bin" append,  ret,

\ Moves the bytes by system call ebp, as far as the file has them. Gives a failure or 0 in eax.
label move-bytes
   rsi position mov,
label move-rest
   eax #left mov,  eax eax test,  moved je,
   edx si movzx,  dx not,  edx inc,    \ no further than the end of memory
   edx eax cmp,  move-some jb,  edx eax mov,
label move-some
   edi file mov,  eax ebp mov,  syscall,
   eax eax test,  moved jle,
   #left eax sub,  si ax add,  move-rest jmp,
label moved  ret,

\ Keeps eax.
label close-file-kept  rax push,  edi file mov,  sys-close call#,  rax pop,  ret,

label read-block-file
   operands,  fetch long-je,  name-block call,
   rdi name lea,  esi esi xor,  sys-open call#,
   eax no-such-file # cmp,  fetch long-je,
   eax eax test,  block-unread js,
   file eax mov,  ebp sys-read # mov,  move-bytes call,  close-file-kept call,
   eax eax test,  fetch long-je,
label block-unread
   block-read # push,  ebp eax mov,  rdi trouble lea,  s" cannot read " append,
label block-failed
   rsi name lea,  append call,  append-cause call,
   rcx pop,  ?raise call,  fail long-jmp,

\ Copies the folder of path to draft, with its slash, and leaves rdi at its end.
label folder-to-draft
   rsi path lea,  rdi draft lea,  rdx rdi mov,
label next-letter
   lodsb,  stosb,  al '/' # cmp,  no-slash jne,  rdx rdi mov,
label no-slash
   al al test,  next-letter jne,  rdi rdx mov,  ret,

\ Leaves in path the file that name leads to. The caller has made sure that its links have an end.
label follow-links
   rsi name lea,
label take-path
   rdi path lea,  append call,
   rdi path lea,  rsi link lea,  edx /path 1- # mov,  sys-readlink call#,
   eax eax test,  followed jle,
   rsi rax 0 [+*] byte 0 # mov,  rsi 0 [+] byte '/' # cmp,  take-path je,
   folder-to-draft call,  rsi link lea,  append call,  rsi draft lea,  take-path jmp,
label followed  ret,

\ Notes the mode of the file that is there. Gives a failure in eax if that may not be replaced, and else 0.
label inspect-old
   mode dword 0 # mov,
   rdi name lea,  rsi status lea,  sys-stat call#,
   eax no-such-file # cmp,  replaceable je,
   eax eax test,  inspected jne,
   ecx rsi mode-field [+] word movzx,  mode ecx mov,
   eax is-a-folder # mov,  edx ecx mov,  dx kind-mask # and,  dx regular-file # cmp,  inspected jne,
   eax not-allowed # mov,  ecx writable # and,  inspected je,
label replaceable  eax eax xor,
label inspected  ret,

\ Gives a failure in eax only if the disk is at fault, since some file systems cannot sync.
label sync-file
   edi file mov,  sys-fsync call#,
   eax device-failed # cmp,  synced je,  eax no-space # cmp,  synced je,  eax over-quota # cmp,  synced je,
   eax eax xor,
label synced  ret,

\ The lock tells `bootstrap run` that the draft is no leftover. Gives a failure or 0 in eax.
label fill-draft
   edi file mov,  esi exclusively # mov,  sys-flock call#,
   esi mode mov,  esi esi test,  mode-kept je,  sys-fchmod call#,
label mode-kept
   ebp sys-write # mov,  move-bytes call,  eax eax test,  unfilled jne,
   sync-file call,  eax eax test,  unfilled jne,
   rdi draft lea,  rsi path lea,  sys-rename call#,
label unfilled  ret,

label write-block-file
   operands,  request long-je,  name-block call,
   inspect-old call,  eax eax test,  block-unwritten long-jne,
   follow-links call,
   folder-to-draft call,  s" .forthstrap-draft-" append,  sys-getpid call#,  append-number call,
   rdi draft lea,  sys-unlink call#,
   esi fresh-file # mov,  edx usual-mode # mov,  sys-open call#,
   eax eax test,  block-unwritten long-js,
   file eax mov,  fill-draft call,  close-file-kept call,
   eax eax test,  drop-draft jne,
   folder-to-draft call,  s" ." append,
   rdi draft lea,  esi esi xor,  sys-open call#,
   file eax mov,  sync-file call,  close-file-kept call,
   eax eax test,  fetch long-je,  block-unwritten jmp,
label drop-draft
   rax push,  rdi draft lea,  sys-unlink call#,  rax pop,
label block-unwritten
   block-write # push,  ebp eax mov,  rdi trouble lea,  s" cannot write " append,  block-failed long-jmp,
