#!/bin/sh
# Verifies the images, runs the Forth tests, and adds the commits, changes and costs since BASE to the job summary.
#
# usage: scripts/ci.sh [BASE]
#
# The summary goes to the file that GITHUB_STEP_SUMMARY names, or else to standard
# output. The exit status is that of `bootstrap verify`, or else of `bootstrap test`: neither a
# finding of `bootstrap check`, nor a diff, nor a commit before the last fails the job.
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

# Sources that were brought from elsewhere have no tests at first.
report_tests() {
    if [ -e tests/forth ] || [ ! -e stage0/hosts/all.fs ]; then report test; fi
}

if [ ! -e stage0/format.fs ] && [ ! -e SHA256SUMS ] && ! bootstrap all --stage 2 >/dev/null 2>&1; then
    printf 'The kernel cannot rebuild itself yet, so there are no images to verify.\n\n' | summarise
    report_tests
    exit
fi

report verify
status=$?
if [ "$status" -lt 2 ]; then
    report_tests
    tested=$?
    if [ "$status" -eq 0 ]; then status=$tested; fi
    # A kernel of another design has no threads that check can read, which is no news.
    if [ -e stage0/format.fs ]; then report check; fi
fi

case $base in
    *[!0]*)
        if git cat-file -e "$base^{commit}" 2>/dev/null; then
            report verify "$base..HEAD"
            printf '## Changes to the images\n\n' | summarise
            report diff "$base...HEAD" --cost
        else
            gone="The base commit is gone, as after a force push, or this clone is too shallow to have it."
            printf '%s So there is nothing to compare with.\n\n' "$gone" | summarise
        fi
        ;;
    *) ;; # no base: a first push gives none, or all zeros
esac
exit "$status"
