#!/usr/bin/env bash
# Installs the libraries that cargo left in the folder $1, for whichever system, under the prefix $2.
# For another system than this one, CROSS_COMPILE starts the names of its binutils.
set -euo pipefail
built=$1 root=$2 tools=${CROSS_COMPILE:-}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$root"/{bin,lib}

for_linux() {
    install -m 755 "$built/libtdp.so" "$root/lib"
    ln -sf libtdp.so "$root/lib/libTDP.so"

    # One object in which only our symbols are global, so that it cannot clash with another Rust
    # library. The hosts' names for the entries are weak, so that a host's own take their place.
    "${tools}nm" -D --defined-only "$built/libtdp.so" | awk '{print $3}' >"$work/public"
    grep -v '^tdp_' "$work/public" >"$work/aliases"
    sed 's/^/--undefined=/' "$work/public" >"$work/roots"
    "${tools}ld" -r --gc-sections --force-group-allocation @"$work/roots" "$built/libtdp.a" -o "$work/tdp.o"
    "${tools}objcopy" --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd \
        --keep-global-symbols="$work/public" --weaken-symbols="$work/aliases" "$work/tdp.o"
    "${tools}ar" rcs "$work/libtdp.a" "$work/tdp.o"
    install -m 644 "$work/libtdp.a" "$root/lib"
}

for_macos() {
    install -m 755 "$built/libtdp.dylib" "$root/lib"
    install -m 644 "$built/libtdp.a" "$root/lib"
    ln -sf libtdp.dylib "$root/lib/libTDP.so"
}

# CalculiX dictates the DLL's name. Cargo's import library has another, so both are made anew.
for_windows() {
    install -m 755 "$built/tdp.dll" "$root/bin/libTDP.dll"
    install -m 644 "$built/libtdp.a" "$root/lib"
    {
        printf 'LIBRARY libTDP.dll\nEXPORTS\n'
        "${tools}objdump" -p "$built/tdp.dll" | awk '/Name Pointer\] Table/ { on = 1 } !NF { on = 0 } on && /^\t\[/ { print $NF }'
    } >"$work/tdp.def"
    "${tools}dlltool" --input-def "$work/tdp.def" --temp-prefix "$work/tdp" --output-lib "$root/lib/libtdp.dll.a"
    # Microsoft's linker misreads dlltool's format. Rust brings a linker that writes Microsoft's.
    "$(rustc --print target-libdir)/../bin/rust-lld" -flavor link -machine:x64 -def:"$work/tdp.def" -out:"$root/lib/libTDP.lib"
}

if [ -f "$built/tdp.dll" ]; then
    for_windows
elif [ -f "$built/libtdp.dylib" ]; then
    for_macos
else
    for_linux
fi
