# shellcheck shell=bash disable=SC2034
# Sourced in the checkout's root: gets the compilers for the other systems.
# shellcheck source=scripts/needs.sh
. scripts/needs.sh

LINUX=x86_64-unknown-linux-gnu
WINDOWS=x86_64-pc-windows-gnu
ARM=aarch64-unknown-linux-gnu
WINDOWS_TOOLS=x86_64-w64-mingw32-
ARM_TOOLS=aarch64-linux-gnu-
# What we ship for Linux runs on any with this glibc or a later one.
GLIBC=2.17
# The newest for which conda-forge has the compiler, the source and ARM's standard library.
CONDA_RUST=1.94.0
CACHE=${TDP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/tdp}

# conda_with FOLDER PACKAGE...: installs these alone from conda-forge, once.
conda_with() {
    local conda folder=$1
    shift
    [ "$(cat "$folder/installed" 2>/dev/null)" != "$*" ] || return 0
    conda=$(command -v micromamba || command -v mamba || command -v conda) || return
    echo "tdp: installing from conda-forge into $folder: $*" >&2
    rm -rf "$folder"
    "$conda" create --yes --quiet --no-deps --prefix "$folder" --override-channels --channel conda-forge "$@" >&2 &&
        echo "$*" >"$folder/installed"
}

has_target() {
    compgen -G "$(rustc --print target-libdir --target "$1")/libstd-*.rlib" >/dev/null
}

# conda-forge has no standard library for MinGW, so it is compiled into the toolchain.
compile_windows_std() (
    ensure ${WINDOWS_TOOLS}gcc
    export RUSTC_BOOTSTRAP=1
    sysroot=$(rustc --print sysroot)
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    echo "tdp: compiling Rust's standard library for Windows into $sysroot (once, two minutes)" >&2
    cd "$work" || exit
    cargo init --quiet --lib --vcs none --name empty
    cargo build --quiet --release -Zbuild-std=std,panic_unwind --target $WINDOWS --target-dir built
    mkdir lib
    cp built/$WINDOWS/release/deps/*.rlib lib
    rm lib/libempty-*
    for start in rsbegin rsend; do
        rustc -O --target $WINDOWS --emit obj -o lib/$start.o "$sysroot/lib/rustlib/src/rust/library/rtstartup/$start.rs"
    done
    mkdir -p "$sysroot/lib/rustlib/$WINDOWS"
    mv lib "$sysroot/lib/rustlib/$WINDOWS"
)

# Leaves in CARGO a Rust that has both targets: the machine's own, or else conda-forge's.
ensure_cross_rust() {
    ensure_rust
    if has_target $WINDOWS && has_target $ARM; then return; fi
    local folder=$CACHE/rust-$CONDA_RUST
    if ! conda_with "$folder" {rust,rust-src,rust-std-{$ARM,$LINUX}}=$CONDA_RUST; then
        echo "tdp: Rust lacks the other systems' targets; run \`rustup target add $WINDOWS $ARM\`" >&2
        return 1
    fi
    export PATH=$folder/bin:$PATH CARGO=$folder/bin/cargo
    has_target $WINDOWS || compile_windows_std
}

# Zig links against an old glibc.
ensure_zig() {
    venv_with dist-tools build==1.3.0 auditwheel==6.4.2 patchelf==0.17.2.4 cargo-zigbuild==0.20.1 ziglang==0.14.1
    export PATH=$TARGET/dist-tools/bin:$PATH CARGO_ZIGBUILD_PYTHON_PATH=$TARGET/dist-tools/bin/python
}
