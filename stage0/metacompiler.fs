\ A compiler from Forth source to an image for the machine.
\
\ Four sets of names are in play, and none needs word lists from the host.
\   The target's words live in the image, in the very hash table that the
\   kernel will search once it boots.
\   Directives are the words that act inside a target definition, such as
\   `if` and `;`. They run on the host and lay down target code.
\   Equates name numbers. They take no room in the image: a definition that
\   uses one gets a literal.
\   Everything between definitions is the host's: the assembler, arithmetic,
\   and the defining words, which take over : constant variable and so on.

require metacompiler/host-words.fs
require metacompiler/names.fs
require metacompiler/twins.fs
require metacompiler/equates.fs
require format.fs
require tags.fs
require metacompiler/dictionary.fs
require metacompiler/compiler.fs
require metacompiler/perform.fs
require metacompiler/directives.fs
require metacompiler/conditionals.fs
require metacompiler/areas.fs
require metacompiler/defining.fs
