#!/bin/sh
# Writes docs/glossary.md from the stack comments. Run `bootstrap all` first.
set -eu
cd "$(dirname "$0")/.."
WRITE_GLOSSARY=1 cargo test --quiet --test suite the_glossary_is_up_to_date
