\ The host services of docs/image-format.md. Saved images hold these numbers, so they never change.

   -1 equate service-block
$5346 equate announcement  \ what a read of that block gives where there are services

 0 equate hello-request
 1 equate to-stderr-request
 2 equate has-key-request
 3 equate accept-request
 4 equate sleep-request
 5 equate time-and-date-request
 6 equate terminal-size-request
 7 equate explain-request
 8 equate at-margin-request
 9 equate advise-request
10 equate help-request
11 equate check-number-request
12 equate unclosed-comment-request
14 equate list-code-request

16 equate next-script-request
17 equate open-source-request
18 equate forget-sources-request
19 equate next-line-request
20 equate fetch-line-request
21 equate line-place-request
22 equate mark-line-request
23 equate restore-line-request

32 equate open-file-request
33 equate create-file-request
34 equate close-file-request
35 equate read-file-request
36 equate read-line-request
37 equate write-file-request
38 equate file-position-request
39 equate reposition-file-request
40 equate file-size-request
41 equate resize-file-request
42 equate flush-file-request
43 equate delete-file-request
44 equate rename-file-request
45 equate file-status-request
46 equate replace-file-request
