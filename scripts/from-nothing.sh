#!/bin/sh
# Builds the three images from text alone, and checks them against SHA256SUMS.
# It needs x86-64 Linux, a POSIX shell and sha256sum: no Rust, no compiler and no binary of ours.
#
# usage: scripts/from-nothing.sh [PROJECT]     (default: this repository)
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
project=$(cd "${1:-$root}" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "from-nothing: FAILED: $1" >&2
    exit 1
}

# unhex LISTING: its bytes. A line is an address and a colon, bytes in hex, and a comment after a backslash.
unhex() {
    sed -e 's/\\.*//' -e 's/.*://' "$1" | while read -r line; do
        for byte in $line; do
            value=$((0x$byte))
            printf '%b' "\\0$((value / 64))$((value / 8 % 8))$((value % 8))"
        done
    done
}

# expand FILE: its text, with each line that starts with require or include replaced by that file.
# The file `seen` lists those so far, since require takes a file only once.
expand() {
    printf '%s\n' "$1" >>seen
    folder=${1%/*}
    while IFS= read -r line || [ -n "$line" ]; do
        case $line in
            'require '* | 'include '*)
                name=${line#* }
                name=${name%% *}
                file=$(cd "$folder/$(dirname "$name")" && pwd)/${name##*/}
                if [ "${line%% *}" = include ] || ! grep -qxF "$file" seen; then (expand "$file"); fi
                ;;
            *) printf '%s\n' "$line" ;;
        esac
    done <"$1"
}

# stream FILE...: those files of stage0/, expanded.
stream() {
    : >seen
    for name; do (expand "$project/stage0/$name"); done
}

# build IMAGE RESULT: boots an image on the machine, feeds it the file `input`, and keeps the block 0 that it writes.
# The machine takes the 16 KiB after itself for its image, and writes to file 3. A wrong source may loop, hence the limit.
build() {
    { cat machine "$1"; dd if=/dev/zero bs=16384 count=1 2>/dev/null; } >booted
    chmod +x booted
    # shellcheck disable=SC3045 # POSIX has had -t since 2024, and every shell for longer
    (ulimit -t 60 && ./booted <input >printed 3>block0.bin) || fail "$1 stopped on its way to $2: $(tail -n 1 printed)"
    [ -s block0.bin ] || fail "$1 wrote no $2: $(tail -n 1 printed)"
    mv block0.bin "$2"
}

unhex "$root/ports/linux/machine.hex" >machine
unhex "$project/stage0/hosts/seed/seed.hex" >seed
echo "the machine has $(wc -c <machine) bytes, and the seed $(wc -c <seed)"
mkdir stage1 stage2

cat "$project/stage0/hosts/seed/letters.txt" >input
stream hosts/seed.fs assembler.fs metacompiler.fs kernel.fs save-kernel.fs >>input
build seed stage1/block0.bin

stream assembler.fs metacompiler.fs kernel.fs save-kernel.fs >input
build stage1/block0.bin stage2/block0.bin

stream bootstrap.fs save-system.fs >input
build stage2/block0.bin stage2/system.bin

sha256sum stage1/block0.bin stage2/block0.bin stage2/system.bin >sums
cat sums
cmp -s sums "$project/SHA256SUMS" || fail "these are not the hashes of SHA256SUMS"
echo "ok: all three images are those of SHA256SUMS"
