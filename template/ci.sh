#!/bin/sh
# Verifies the images, and adds what changed since BASE to the job summary.
#
# usage: scripts/ci.sh [BASE]
#
# The summary goes to the file that GITHUB_STEP_SUMMARY names, or else to standard
# output. The exit status is that of `bootstrap verify`: a diff never fails the job.
set -u
cd "$(dirname "$0")/.." || exit 2
base=${1:-}

summarise() {
    if [ -n "${GITHUB_STEP_SUMMARY:-}" ]; then tee -a "$GITHUB_STEP_SUMMARY"; else cat; fi
}

# Prints a command's Markdown, or its complaint as a code block.
report() {
    output=$(bootstrap "$@" --format markdown 2>&1)
    result=$?
    if [ "$result" -ge 2 ]; then output=$(printf '%s\n' "$output" | sed 's/^/    /'); fi
    printf '%s\n\n' "$output" | summarise
    return "$result"
}

report verify
status=$?

case $base in
    *[!0]*)
        printf '## Changes to the images\n\n' | summarise
        report diff "$base" HEAD
        ;;
    *) ;; # no base: a first push gives none, or all zeros
esac
exit "$status"
