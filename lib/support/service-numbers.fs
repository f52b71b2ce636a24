\ The host services of docs/image-format.md that libraries use. Saved images hold these numbers, so they never change.
\ The names last only until the next ; so a library includes this just before it defines its services.

48 equate argument-count-request
49 equate argument-request
50 equate variable-request
51 equate microseconds-request

64 equate unary-request
65 equate binary-request
66 equate compare-request
67 equate from-double-request
68 equate to-double-request
69 equate narrow-request
70 equate widen-request
71 equate parse-request
72 equate represent-request
