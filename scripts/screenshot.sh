#!/bin/sh
# Takes docs/page.png, the README's picture of the page. It needs Node, Chromium, and `npm ci` in ports/web.
set -eu
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cargo run --quiet -- export web -o "$work/forth.html"
node ports/web/tests/screenshot.js "$work/forth.html" docs/page.png
