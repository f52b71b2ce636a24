#!/bin/sh
# Runs the public Forth 2012 test suite, one word set to a run.
#
# usage: scripts/forth2012-suite.sh FOLDER
#
# FOLDER is a clone of gerryjackson/forth2012-test-suite. BOOTSTRAP names the binary
# (default: this checkout's release build). The suite writes files and blocks, so it
# runs in a scratch folder.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
suite=${1:?usage: scripts/forth2012-suite.sh FOLDER}
if [ -d "$suite/src" ]; then suite=$suite/src; fi
if [ ! -f "$suite/core.fr" ]; then
    echo "$suite has no core.fr: name a clone of gerryjackson/forth2012-test-suite" >&2
    exit 2
fi
if [ -z "${BOOTSTRAP:-}" ]; then
    cargo build --quiet --release --manifest-path "$root/Cargo.toml"
    BOOTSTRAP=$root/target/release/bootstrap
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$suite"/*.f* "$scratch"
cp "$suite"/fp/* "$scratch"
cd "$scratch"
failed=0

# check TITLE IMAGE COUNTER FILE...
check() {
    title=$1 image=$root/$2 counter=$3
    shift 3
    if echo typed | "$BOOTSTRAP" run --image "$image" "$@" -e "decimal cr .( errors: ) $counter . cr" >log 2>&1 &&
        grep -q '^errors: 0 $' log; then
        echo "ok      $title"
    else
        echo "FAILED  $title"
        grep -E 'INCORRECT|WRONG NUMBER|^Error|error' log || tail -n 5 log
        failed=1
    fi
}

set -- prelimtest.fth tester.fr core.fr coreplustest.fth
check "Core, on the kernel alone" stage2/block0.bin '#errs @ #errors @ +' "$@"
set -- "$@" utilities.fth errorreport.fth
for tests in "" coreexttest blocktest doubletest exceptiontest facilitytest "coreexttest filetest" \
    localstest memorytest toolstest searchordertest stringtest; do
    files=$(for name in $tests; do echo "$name.fth"; done)
    # shellcheck disable=SC2086 # the names hold no spaces
    check "${tests:-core}" stage2/system.bin '#errs @ total-errors @ + #errors @ +' "$@" $files
done

# These count no errors in common, so what they print is searched. docs/porting.md names those left out.
needs_wide_cells='T{ fmem cell+ @ -> 0 }T'
for file in fatan2-test.fs ieee-arith-test.fs ieee-fprox-test.fs fpzero-test.4th fpio-test.4th to-float-test.4th \
    ak-fp-test.fth; do
    if "$BOOTSTRAP" run -e 'require floats.fs' ttester.fs "$file" >log 2>&1 &&
        ! grep -E 'INCORRECT|WRONG|NUMBER OF' log | grep -vF "$needs_wide_cells"; then
        echo "ok      $file"
    else
        echo "FAILED  $file"
        tail -n 5 log
        failed=1
    fi
done
exit "$failed"
