\ The start of a library that extends the system itself. Until end-library, numbers are decimal
\ and the system's private words are found first, whatever the program has set or redefined.

get-current  base @ decimal  get-order  0 1 2 set-order  require words.fs  public
