#!/bin/sh
# Installs the revision of bootstrap that .forthstrap-version names, from the git URL in that file.
#
# The URL is in a committed file because a pull request from a fork gets no repository variables.
# FORTHSTRAP_GIT serves where the file has none.
set -eu
cd "$(dirname "$0")/.."

field() {
    tr -d '\r' <.forthstrap-version | sed -n "s/^$1  *//p" | tail -n 1
}

url=$(field url)
url=${url:-${FORTHSTRAP_GIT:-}}
revision=$(field revision)
if [ -z "$url" ]; then
    echo "add the line 'url URL' to .forthstrap-version, with the git URL that you installed bootstrap from" >&2
    exit 2
fi
if [ -z "$revision" ]; then
    echo "add the line 'revision COMMIT' to .forthstrap-version, with the commit of bootstrap to install" >&2
    exit 2
fi
exec cargo install --locked --git "$url" --rev "$revision" forthstrap
