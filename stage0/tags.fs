\ An open definition or control structure leaves a tag on the data stack, and its end checks it.

$C01 equate first-tag
first-tag     equate colon-tag
first-tag 1 + equate orig-tag
first-tag 2 + equate dest-tag
first-tag 3 + equate do-tag
first-tag 4 + equate code-tag
first-tag 5 + equate case-tag
first-tag 6 + equate inner-tag   \ a quotation inside a definition
first-tag 7 + equate outer-tag   \ and one by itself
8 equate #tags
