#!/usr/bin/env bash
# Builds tdp for another system, and installs it in target/cross/SYSTEM.
#
#   build.sh windows|arm [library]
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/cross/needs.sh
. scripts/cross/needs.sh
ensure_cross_rust

case ${1:-} in
windows)
    triple=$WINDOWS
    build=("$CARGO" build --target "$triple")
    export CROSS_COMPILE=$WINDOWS_TOOLS
    ;;
arm)
    ensure_zig
    triple=$ARM
    build=("$CARGO" zigbuild --target "$triple.$GLIBC")
    export CROSS_COMPILE=$ARM_TOOLS
    ;;
*) echo "usage: $0 windows|arm [library]" >&2 && exit 2 ;;
esac
ensure "${CROSS_COMPILE}gcc"
build+=(--release --locked)
prefix=$TARGET/cross/$1
work=$TARGET/cross/cargo
# Where crates/runs/build.rs builds it, so that the library that we ship is the one inside the command.
plugin=$work/$triple/release/embedded-plugin

rm -rf "$prefix"
if [ "${2:-}" = library ]; then
    "${build[@]}" --target-dir "$plugin" --package tdp --lib --no-default-features
    scripts/install-libraries.sh "$plugin/$triple/release" "$prefix"
else
    "${build[@]}" --target-dir "$work" --package tdp-cli
    DESTDIR='' PREFIX=$prefix scripts/install.sh "$work/$triple/release" "$plugin/$triple/release"
fi
