#!/usr/bin/env bash
# Builds a CalculiX for Windows, once, and prints its path. It is for our tests alone: it has no
# ARPACK or LAPACK, and stops if a deck needs them.
set -euo pipefail
cd "$(dirname "$0")/../.."
checkout=$PWD
# shellcheck source=scripts/cross/needs.sh
. scripts/cross/needs.sh
# shellcheck source=crates/runs/scripts/archives.sh
. crates/runs/scripts/archives.sh
# shellcheck source=crates/runs/scripts/compile.sh
. crates/runs/scripts/compile.sh

version=2.23
home=$CACHE/ccx-$version-windows-for-tests
[ -f "$home/ccx.exe" ] && echo "$home/ccx.exe" && exit 0

echo "tdp: building CalculiX $version for Windows into $home (once, a few minutes)" >&2
ensure "$WINDOWS_TOOLS"{gcc,gfortran} make tar gzip bzip2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$home"
log=$home/log
cd "$work"
unpack_sources $version "$log"
# Today's MinGW prints two-digit exponents unasked, and cannot compile the request.
sed -i /_set_output_format/d ccx/ccx_$version*.c

"${WINDOWS_TOOLS}gcc" -c "$checkout/scripts/cross/no_lapack.c"
CC=${WINDOWS_TOOLS}gcc FC=${WINDOWS_TOOLS}gfortran AR=${WINDOWS_TOOLS}ar TDP_CCX_FLAGS=-O0 \
    compile_sources $version '' 'no_lapack.o -static -lpthread' >>"$log" 2>&1 ||
    { echo "tdp: CalculiX did not compile; see $log" >&2 && exit 1; }
mv program.exe "$home/partial"
mv "$home/partial" "$home/ccx.exe"
echo "$home/ccx.exe"
