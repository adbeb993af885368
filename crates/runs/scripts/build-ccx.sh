#!/usr/bin/env bash
# Builds a CalculiX that can load material libraries, once, and prints its path.
#
#   build-ccx.sh [plain|fast] [2.23|2.20]
#
# plain has the SPOOLES solver alone, and fast adds PARDISO from Intel's MKL.
# 2.20 is for restart files that it wrote, and for @ABAQUSNL_.
# docs/calculix.md lists the settings.
set -euo pipefail
scripts=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=crates/runs/scripts/packages.sh
. "$scripts/packages.sh"
# shellcheck source=crates/runs/scripts/archives.sh
. "$scripts/archives.sh"
# shellcheck source=crates/runs/scripts/compile.sh
. "$scripts/compile.sh"

# A cached build made by another recipe is replaced.
RECIPE=2
MKL_VERSION=2024.2.2
MKL_SHA256=915e81274ac20964e60156ed940e0eeb29dab0c282b915ad2e231db0021b980d
MKL_INCLUDE_SHA256=124298b6806bc57ad3998c521699fb410a29812b35dc0e383fe8a4745cc29f11

variant=${1:-${TDP_CCX_BUILD:-plain}}
version=${2:-2.23}
cache=${TDP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/tdp}

fail() {
    echo "tdp: $1" >&2
    exit "${2:-1}"
}

is_current() {
    [ -x "$1/ccx" ] && [ "$(cat "$1/recipe" 2>/dev/null)" = "$RECIPE" ]
}

# ccx ends with a status of its own even when it only prints its version.
runs() {
    [[ $("$1" -v 2>&1) == *"Version $version"* ]]
}

is_ready() {
    is_current "$home" && runs "$home/ccx"
}

fetch_mkl() {
    local from=() python=${PYTHON:-python3}
    [ -z "${TDP_SOURCES:-}" ] || from=(--no-index --find-links "$TDP_SOURCES")
    printf 'mkl==%s --hash=sha256:%s\nmkl-include==%s --hash=sha256:%s\n' \
        "$MKL_VERSION" "$MKL_SHA256" "$MKL_VERSION" "$MKL_INCLUDE_SHA256" >mkl.txt
    "$python" -m pip download ${from[@]+"${from[@]}"} --no-deps --require-hashes -r mkl.txt -d wheels &&
        "$python" -m zipfile -e wheels/mkl_include-*.whl mkl &&
        "$python" -m zipfile -e wheels/mkl-*.whl mkl &&
        mv mkl/mkl_include-*/data/include mkl-include &&
        mkdir built/lib &&
        mv mkl/mkl-*.dist-info/LICENSE.txt \
            mkl/mkl-*/data/lib/libmkl_{core,gf_lp64,gnu_thread,def,mc3,avx2,avx512}.so.2 built/lib
}

add_pardiso() {
    [ "$(uname -sm)" = "Linux x86_64" ] || fail "the fast build needs Linux on x86-64; use the plain one"
    echo "tdp: fetching Intel MKL $MKL_VERSION for its PARDISO solver (200 MB, Intel's licence)" >&2
    ensure pip
    fetch_mkl >>"$log" 2>&1 || fail "could not fetch MKL; see $log. The plain build does without"
    defines+=" -DPARDISO -Imkl-include"
    # shellcheck disable=SC2016
    libraries="-Lbuilt/lib -Wl,--no-as-needed,-rpath,'\$\$ORIGIN/lib' $(
        printf -- '-l:libmkl_%s.so.2 ' gf_lp64 gnu_thread core
    ) $libraries"
}

# As released, 2.20 writes, reads and skips state variables only in a model with penalty contact.
mend_restarts() {
    local file
    for file in ccx/{restartread,restartwrite,skip}.f; do
        sed '/nstate_\.gt\.0/{n;s/mortar\.eq\.0/mortar.ne.1/;}' "$file" >mended.f
        [ "$(<mended.f)" != "$(<"$file")" ] || fail "could not mend $file"
        mv mended.f "$file"
    done
}

# The cache changes only by renaming, so it never holds part of a build.
publish() {
    echo "$RECIPE" >built/recipe
    mv built "$staged/new"
    if is_ready; then return; fi
    [ ! -e "$home" ] || mv "$home" "$staged/old"
    mv "$staged/new" "$home"
}

# Their paths may be in users' scripts, so they lead to the mended program.
redirect_older_builds() {
    local older
    for older in "$cache/ccx-$version"-{fast,plain}; do
        if [ -x "$older/ccx" ] && ! is_current "$older"; then
            ln -sf "../${home##*/}/ccx" "$older/ccx"
            rm -rf "${older:?}/lib"
        fi
    done
}

[[ $variant =~ ^(fast|plain)$ ]] || fail "the CalculiX build is 'fast' or 'plain', not '$variant'" 2
[[ $version =~ ^2\.2[03]$ ]] || fail "the CalculiX version is 2.23 or 2.20, not '$version'" 2
mkdir -p "$cache"
cache=$(cd "$cache" && pwd)
home=$cache/ccx-$version-$variant
is_ready && echo "$home/ccx" && exit 0

if [ -n "${TDP_SOURCES:-}" ]; then
    [ -d "$TDP_SOURCES" ] || fail "TDP_SOURCES, $TDP_SOURCES, is not a folder"
    TDP_SOURCES=$(cd "$TDP_SOURCES" && pwd)
fi
# Some cluster file systems have no locks. Two builds at once then only waste time.
exec 9>"$home.lock"
flock 9 2>/dev/null || true
is_ready && echo "$home/ccx" && exit 0

echo "tdp: building CalculiX $version into $home (once, a few minutes)" >&2
ensure cc gfortran make ar tar gzip bzip2 LAPACK ARPACK
work=$(mktemp -d)
staged=$(mktemp -d "$home.XXXXXX")
trap 'rm -rf "$work" "$staged"' EXIT
trap 'exit 130' INT TERM HUP
log=$home.log
: >"$log"
cd "$work"
mkdir built

defines=
libraries="$(link_flags) $(arpack_flags) -lpthread -ldl -lm"
unpack_sources "$version" "$log"
[ "$version" != 2.20 ] || mend_restarts
[ "$variant" = plain ] || add_pardiso
compile_sources "$version" "$defines" "$libraries" >>"$log" 2>&1 || fail "CalculiX did not compile; see $log"
mv program built/ccx
runs built/ccx || fail "the CalculiX that was built does not start: $(built/ccx -v 2>&1)"
publish
redirect_older_builds
echo "$home/ccx"
