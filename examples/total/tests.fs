require tester.fs
require amounts.fs

t{ s" 70000" amount? -> 70000. true }t
t{ s"   42 " amount? -> 42. true }t
t{ s" 1.5" amount? nip nip -> false }t
t{ s" -3" amount? nip nip -> false }t
t{ s" ten" amount? nip nip -> false }t
