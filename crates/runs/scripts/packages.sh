# shellcheck shell=bash
# Sourced by the set-up scripts: finds what a machine lacks, and installs it or names it.

# What is needed | Debian and Ubuntu | Fedora | Arch | conda-forge
PACKAGE_NAMES='
cc|gcc libc6-dev|gcc|gcc|c-compiler
gfortran|gfortran|gcc-gfortran|gcc-fortran|fortran-compiler
make|make|make|make|make
ar|binutils|binutils|binutils|binutils
tar|tar|tar|tar|tar
gzip|gzip|gzip|gzip|gzip
bzip2|bzip2|bzip2|bzip2|bzip2
curl|curl ca-certificates|curl|curl|curl
ARPACK|libarpack2-dev|arpack-devel|arpack|arpack
LAPACK|liblapack-dev libblas-dev|lapack-devel blas-devel|lapack blas|liblapack libblas
pip|python3-pip|python3-pip|python-pip|pip
venv|python3-venv|python3|python|python
cmake|cmake|cmake|cmake|cmake
pkg-config|pkg-config|pkgconf-pkg-config|pkgconf|pkg-config
git|git|git|git|git
gmsh|gmsh|gmsh|gmsh|gmsh
valgrind|valgrind|valgrind|valgrind|valgrind
shellcheck|shellcheck|ShellCheck|shellcheck|shellcheck
chromium|chromium|chromium|chromium|
debootstrap|debootstrap|debootstrap|debootstrap|
zip|zip|zip|zip|zip
wine|wine wine64|wine|wine|
qemu-aarch64|qemu-user|qemu-user|qemu-user|
x86_64-w64-mingw32-gcc|gcc-mingw-w64-x86-64|mingw64-gcc|mingw-w64-gcc|
x86_64-w64-mingw32-gfortran|gfortran-mingw-w64-x86-64|mingw64-gcc-gfortran|mingw-w64-gcc|
aarch64-linux-gnu-gcc|gcc-aarch64-linux-gnu libc6-dev-arm64-cross|gcc-aarch64-linux-gnu|aarch64-linux-gnu-gcc|
aarch64-linux-gnu-gfortran|gfortran-aarch64-linux-gnu||aarch64-linux-gnu-gcc|
'

have_apt() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# A conda environment's libraries are not on the linker's or the loader's path.
link_flags() {
    echo "${LDFLAGS:-}${CONDA_PREFIX:+ -L$CONDA_PREFIX/lib -Wl,-rpath,$CONDA_PREFIX/lib}"
}

# library_with SYMBOL FLAGS...: prints the first of FLAGS with which a program links and runs.
library_with() {
    local symbol=$1 folder flags found=1
    shift
    folder=$(mktemp -d)
    echo "void $symbol(void); int main(int n, char **a) { if (n > 1) $symbol(); return !a; }" >"$folder/probe.c"
    for flags in "$@"; do
        # shellcheck disable=SC2046,SC2086
        if ${CC:-cc} "$folder/probe.c" -o "$folder/probe" $(link_flags) $flags && "$folder/probe"; then
            echo "$flags"
            found=0
            break
        fi 2>/dev/null
    done
    rm -rf "$folder"
    return $found
}

# Clusters often have a library without its development link, hence the full names.
lapack_flags() {
    library_with dgesv_ '-llapack -lblas' -lopenblas -lflexiblas '-l:liblapack.so.3 -l:libblas.so.3'
}

arpack_flags() {
    local lapack
    lapack=$(lapack_flags)
    library_with dsaupd_ "-larpack $lapack" "-l:libarpack.so.2 $lapack"
}

browser() {
    command -v chromium || command -v chromium-browser || command -v google-chrome
}

have() {
    local python=${PYTHON:-python3} compiler=${CC:-cc} fortran=${FC:-gfortran}
    case $1 in
    cc) command -v "${compiler%% *}" && library_with abort '' ;;
    gfortran) command -v "${fortran%% *}" ;;
    LAPACK) lapack_flags ;;
    ARPACK) arpack_flags ;;
    pip) "$python" -m pip --version ;;
    venv) "$python" -c 'import venv, ensurepip' ;;
    chromium) browser ;;
    *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

# names_in COLUMN NEED...
names_in() {
    local column=$1 need names all='' row
    shift
    for need in "$@"; do
        while IFS='|' read -ra row; do
            names=${row[column]:-}
            [[ ${row[0]:-} != "$need" || -z $names || "$all " == *" $names "* ]] || all+=" $names"
        done <<<"$PACKAGE_NAMES"
    done
    echo "${all# }"
}

# Installs missing Debian packages, and says so first.
ensure_packages() {
    local package missing=() as_root=(env)
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *'ok installed'* ]] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -eq 0 ] && return 0
    echo "tdp: installing Debian packages: ${missing[*]}" >&2
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "tdp: that needs root, and there is no sudo" >&2
            return 1
        fi
        as_root=(sudo env)
    fi
    # One unreachable third-party source must not stop us; the install reports what matters.
    "${as_root[@]}" apt-get -qq update >&2 || true
    "${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 \
        install -y --no-install-recommends "${missing[@]}" >&2
}

lacking() {
    local need
    for need in "$@"; do have "$need" || echo "$need"; done
}

# Whatever is there is used, wherever it came from. Only the rest is installed, or else named.
# shellcheck disable=SC2046,SC2086
ensure() {
    local missing
    missing=$(lacking "$@")
    if [ -n "$missing" ] && have_apt; then
        ensure_packages $(names_in 1 $missing) || true
        missing=$(lacking $missing)
    fi
    [ -z "$missing" ] && return 0
    cat >&2 <<TEXT
tdp: this machine lacks: ${missing//$'\n'/, }. Load their modules, or install them:
  Debian, Ubuntu  sudo apt-get install $(names_in 1 $missing)
  Fedora          sudo dnf install $(names_in 2 $missing)
  Arch            sudo pacman -S $(names_in 3 $missing)
  conda, no root  conda install -c conda-forge $(names_in 4 $missing)
CC and FC name other compilers, and LDFLAGS other folders of libraries. TMPDIR must let programs run.
TEXT
    return 1
}
