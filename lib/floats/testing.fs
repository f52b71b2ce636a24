\ What the test harness needs of floats. A project has its own copy of the harness, so this order never changes.

private
:noname ( F: r -- )  precision  max-digits set-precision fs.  set-precision ;
create test-floats ( -- a-addr )  ' fdepth ,  ' f! ,  ' f@ ,  ' f~ ,  ,
