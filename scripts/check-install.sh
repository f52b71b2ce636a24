#!/bin/sh
# Installs the committed HEAD as users do, from the crate's package and from a git URL,
# and builds a new project with each binary, far from the checkout.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR="$scratch/target" XDG_CACHE_HOME="$scratch/cache"
# What is checked is that each install has all its files, so no time goes into optimising.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
cd "$scratch"

git clone --quiet "$root" clone
(cd clone && cargo package --quiet --no-verify)
tar -xzf target/package/forthstrap-*.crate
cargo install --quiet --locked --path forthstrap-*/ --root from-package
cargo install --quiet --locked --git "file://$scratch/clone" --root from-git forthstrap
cp clone/SHA256SUMS expected
revision=$(git -C clone rev-parse HEAD)
rm -rf clone forthstrap-*/ target

for install in from-package from-git; do
    (
        cd "$install"
        bin/bootstrap init demo
        bin/bootstrap -C demo all
        grep -qx "revision $revision" demo/.forthstrap-version
        cmp demo/SHA256SUMS ../expected
        test "$(bin/bootstrap run -e '2 3 + .')" = "5 "
    )
done
echo "both installs work"
