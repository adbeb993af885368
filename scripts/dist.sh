#!/usr/bin/env bash
# Writes into dist/ or $1: the source distribution; from it, a wheel for any Linux with glibc 2.17;
# and, unless $2 is `python`, an archive for each system.
set -euo pipefail
out=$(realpath -m -- "${1:-dist}")
cd "$(dirname "$0")/.."
# shellcheck source=scripts/cross/needs.sh
. scripts/cross/needs.sh
ensure_rust
ensure_zig
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
machine=$(uname -m)

CARGO_TARGET_DIR=$TARGET/dist TDP_GLIBC=$GLIBC python -m build --outdir "$work" . >"$work/log" 2>&1 ||
    { cat "$work/log" >&2 && exit 1; }
auditwheel repair --only-plat --plat "manylinux_${GLIBC/./_}_$machine" --wheel-dir "$out" "$work"/*.whl
mv "$work"/*.tar.gz "$out"
ls "$out"/tdp_plasticity-*
[ "${2:-}" != python ] || exit 0

# archive SYSTEM PREFIX
archive() (
    name=tdp-$("$work/own/bin/tdp" --version | cut -d' ' -f2)-$1
    cp -a "$2" "$work/$name"
    cd "$work"
    if [[ $1 == *windows ]]; then
        zip --quiet --recurse-paths "$name.zip" "$name"
    else
        tar --owner=0 --group=0 -czf "$name.tar.gz" "$name"
    fi
    mv "$name".* "$out"
    ls "$out/$name".*
)

ensure tar gzip zip
DESTDIR='' PREFIX=$work/own scripts/install.sh "$TARGET/dist/$machine-unknown-linux-gnu/release" >/dev/null
archive "$machine-linux" "$work/own"
# The compilers for the other systems are those of x86-64.
[ "$machine" = x86_64 ] || exit 0
scripts/cross/build.sh arm
archive aarch64-linux "$TARGET/cross/arm"
scripts/cross/build.sh windows
archive x86_64-windows "$TARGET/cross/windows"
