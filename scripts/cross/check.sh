#!/usr/bin/env bash
# Builds for Windows and for ARM Linux, and checks the results under Wine and QEMU.
# With `library`, it leaves the command out.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/cross/needs.sh
. scripts/cross/needs.sh
part=${1:-}
windows=$TARGET/cross/windows
arm=$TARGET/cross/arm
work=$(mktemp -d)

fail() { echo "tdp: $1" >&2 && exit 1; }

# In a Windows of our own. Its server stays up, so that each program starts at once.
start_wine() {
    export WINEPREFIX=$TARGET/cross/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    unset DISPLAY WAYLAND_DISPLAY
    mkdir -p "$WINEPREFIX"
    trap 'wineserver --kill; rm -rf "$work"' EXIT
    wineserver --persistent=600 || true
    wine wineboot </dev/null >"$work/boot" 2>&1 || fail "Wine does not start: $(<"$work/boot")"
    local random=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -f "$random" ] || "${WINDOWS_TOOLS}gcc" -shared scripts/cross/process_prng.c -o "$random"
}

on_windows() {
    TDP_INSTALLED=$windows CROSS_COMPILE=$WINDOWS_TOOLS TDP_EMULATOR=wine "$@"
}

# Debian's QEMU does not know where Debian's ARM libraries are.
on_arm() {
    local libc
    libc=$(realpath "$("${ARM_TOOLS}gcc" -print-file-name=libc.so.6)")
    TDP_INSTALLED=$arm CROSS_COMPILE=$ARM_TOOLS TDP_EMULATOR=qemu-aarch64 QEMU_LD_PREFIX=${libc%/*/*} "$@"
}

# Built as `make test` builds it, so that it is built once.
harness() {
    "$CARGO" test --release --workspace --locked --test abi harness::
}

needs_only_windows() {
    local dlls dll
    dlls=$("${WINDOWS_TOOLS}objdump" -p "$1" | awk '/DLL Name:/ { print tolower($3) }' | sort -u)
    [[ $dlls == *kernel32.dll* ]] || fail "cannot read what $1 needs"
    for dll in $dlls; do
        [[ $dll =~ ^(api-ms-win-core-.*|bcryptprimitives|kernel32|msvcrt|ntdll|user32|userenv|ws2_32)\.dll$ ]] ||
            fail "$1 needs $dll, which is not known to be part of Windows"
    done
}

export_the_same() {
    diff <("${WINDOWS_TOOLS}nm" "$windows/lib/libTDP.lib" | sed -n 's/.* __imp_//p' | sort) \
        <("${ARM_TOOLS}nm" -D --defined-only -j "$arm/lib/libtdp.so" | sort) ||
        fail "the libraries for Windows and for ARM export different symbols"
}

# Abaqus links the shim into a DLL with Microsoft's linker, and calls `umat` in that.
links_as_abaqus_does() (
    fortran=("${WINDOWS_TOOLS}gfortran" -O2 -fno-underscoring -Wall -Wextra -Werror -static)
    checkout=$PWD
    cd "$work"
    "${fortran[@]}" -c "$checkout/include/tdp_abaqus_umat.f" -o shim.obj
    "$(rustc --print target-libdir)/../bin/rust-lld" -flavor link -dll -noentry -export:umat \
        -out:standardU.dll shim.obj "$windows/lib/libTDP.lib"
    "${fortran[@]}" "$checkout/fortran_tests/legacy.f" standardU.dll -o standard.exe
    ! wine standard.exe 2>/dev/null || fail "the shim ran without libTDP.dll"
    WINEPATH=$windows/bin wine standard.exe
)

# Only a batch takes two square roots at once, and QEMU lists the instructions that it runs.
batches_take_neon() {
    local roots='fsqrt +v[0-9]+\.2d' trace=(qemu-aarch64 -d in_asm -D "$work/trace" "$work/batch")
    "${ARM_TOOLS}gcc" -O2 -Iinclude fortran_tests/batch.c "$arm/lib/libtdp.a" -lm -o "$work/batch"
    [ "$("${trace[@]}")" = neon ] || fail "batches do not choose NEON"
    grep -Eq "$roots" "$work/trace" || fail "batches ran no NEON instruction"
    "${trace[@]}" single-points >/dev/null
    ! grep -Eq "$roots" "$work/trace" || fail "single points take NEON too, so the trace shows nothing"
}

trap 'rm -rf "$work"' EXIT
ensure_rust
ensure wine qemu-aarch64 {"$WINDOWS_TOOLS","$ARM_TOOLS"}{gcc,gfortran}
scripts/cross/build.sh windows "$part"
scripts/cross/build.sh arm "$part"
export_the_same

echo "== The library for Windows, under Wine"
start_wine
needs_only_windows "$windows/bin/libTDP.dll"
on_windows harness
links_as_abaqus_does

echo "== The library for ARM, under QEMU"
on_arm harness
on_arm batches_take_neon

if [ "$part" != library ]; then
    echo "== The command for ARM, under QEMU"
    on_arm scripts/check-command.sh without-solver

    echo "== The command for Windows, under Wine"
    needs_only_windows "$windows/bin/tdp.exe"
    ccx=$(scripts/cross/build-ccx.sh)
    CCX=$ccx on_windows scripts/check-command.sh
fi
echo "Both pass. The DLL is $windows/bin/libTDP.dll"
