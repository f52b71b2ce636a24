#!/bin/sh
# Installs the committed HEAD as users do, from the crate's package and from a git URL,
# and builds a new project with each binary, far from the checkout.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# What is checked is that each install has all its files. So nothing is optimised, and the dependencies that the tests
# have compiled are used again, from a copy.
built=${CARGO_TARGET_DIR:-$root/target}/debug
mkdir -p "$scratch/target/debug"
for part in .fingerprint build deps; do
    if [ -d "$built/$part" ]; then cp -Rp "$built/$part" "$scratch/target/debug"; fi
done
export CARGO_TARGET_DIR="$scratch/target" XDG_CACHE_HOME="$scratch/cache" CARGO_INCREMENTAL=0
install="cargo install --quiet --locked --debug --config profile.dev.package.forthstrap.opt-level=0"
cd "$scratch"

git clone --quiet "$root" clone
(cd clone && cargo package --quiet --no-verify)
tar -xzf target/package/forthstrap-*.crate
$install --path forthstrap-*/ --root from-package
$install --git "file://$scratch/clone" --root from-git forthstrap
cp clone/SHA256SUMS expected
revision=$(git -C clone rev-parse HEAD)
rm -rf clone forthstrap-*/ target

for folder in from-package from-git; do
    (
        cd "$folder"
        bin/bootstrap init demo
        bin/bootstrap -C demo all
        grep -qx "revision $revision" demo/.forthstrap-version
        cmp demo/SHA256SUMS ../expected
        test "$(bin/bootstrap run -e '2 3 + .')" = "5 "
    )
done
echo "both installs work"
