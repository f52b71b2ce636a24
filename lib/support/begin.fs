\ Follows guarded.fs in a library that extends the system itself, and so must find the system's private words.

#0 #1 #2 set-order  require words.fs  public
