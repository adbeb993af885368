# shellcheck shell=bash
# Sourced in the checkout's root: gets Rust's and Python's part of what a make target needs.
# shellcheck source=crates/runs/scripts/packages.sh
. crates/runs/scripts/packages.sh
: "${CARGO:=cargo}" "${PYTHON:=python3}" "${TARGET:=${CARGO_TARGET_DIR:-target}}"
[[ $TARGET == /* ]] || TARGET=$PWD/$TARGET

# side_by_side 'FIRST' 'SECOND': runs both commands at once, shows the first's output last, and fails if either does.
side_by_side() {
    local log first status=0
    log=$(mktemp)
    # Job control, so that it does not ignore the Ctrl-C that tests send.
    set -m
    eval "$1" >"$log" 2>&1 </dev/null &
    first=$!
    set +m
    trap 'kill -- "-$first" 2>/dev/null; exit 130' INT TERM
    eval "$2" || status=$?
    wait "$first" || status=$?
    trap - INT TERM
    cat "$log"
    rm "$log"
    return "$status"
}

ensure_rust() {
    local needed found
    needed=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
    found=$("$CARGO" --version 2>/dev/null | cut -d' ' -f2) || true
    if [ "$(printf '%s\n' "$needed" "$found" | sort -V | sed -n 1p)" != "$needed" ]; then
        echo "tdp: Rust $needed or later is needed, and this machine has ${found:-none}; see https://rustup.rs" >&2
        return 1
    fi
    ensure cc
}

# venv_with NAME REQUIREMENT...: makes the virtual environment $TARGET/NAME, once.
venv_with() {
    local folder=$TARGET/$1
    shift
    [ "$(cat "$folder/installed" 2>/dev/null)" = "$*" ] && "$folder/bin/python" -c '' && return
    ensure venv || return
    echo "tdp: installing from PyPI into $folder: $*" >&2
    "$PYTHON" -m venv --clear "$folder" >&2 &&
        "$folder/bin/python" -m pip install --quiet "$@" >&2 &&
        echo "$*" >"$folder/installed"
}

conda_program() {
    command -v micromamba || command -v mamba || command -v conda
}

# conda_with NAME SIZE PACKAGE...: makes the conda environment $TARGET/NAME, once.
conda_with() {
    local folder=$TARGET/$1 size=$2
    shift 2
    [ "$(cat "$folder/installed" 2>/dev/null)" = "$*" ] && return
    echo "tdp: installing from conda-forge into $folder, about $size: $*" >&2
    rm -rf "$folder"
    "$(conda_program)" create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@" >&2 &&
        echo "$*" >"$folder/installed"
}

has_modules() {
    "$PYTHON" -c 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' "$@" 2>/dev/null
}

# system_python_has 'MODULE...' DEBIAN_PACKAGE...: whether $PYTHON has them, once Debian's are installed.
# shellcheck disable=SC2086
system_python_has() {
    if [ "$PYTHON" = /usr/bin/python3 ] && have_apt; then ensure_packages "${@:2}" || true; fi
    has_modules $1
}

# Each of these prints an interpreter: $PYTHON if it has the modules, or else one with PyPI's.
python_for_quick_tests() {
    if system_python_has 'numpy pytest vtkmodules' python3-numpy python3-pytest python3-vtk9; then
        command -v "$PYTHON"
    else
        venv_with quick-tests numpy pytest vtk && echo "$TARGET/quick-tests/bin/python"
    fi
}

python_with_dolfinx() {
    if system_python_has 'dolfinx meshio scipy pytest' python3-dolfinx python3-meshio python3-scipy \
        python3-pytest python3-dev openmpi-bin libopenblas0; then
        command -v "$PYTHON"
    else
        python_with_newest_dolfinx
    fi
}

# conda-forge's build, or with no conda the community's wheel.
python_with_newest_dolfinx() {
    if conda_program >/dev/null; then
        conda_with conda-dolfinx '2 GB' fenics-dolfinx=0.11.0 python=3.13 scipy meshio pytest &&
            echo "$TARGET/conda-dolfinx/bin/python"
    else
        scripts/dolfinx-venv.sh "$TARGET/dolfinx"
    fi
}

python_with_kratos() {
    local requirements
    # gfortran brings the OpenMP runtime that Kratos needs.
    ensure gfortran || return
    mapfile -t requirements < <(grep '^[^#]' examples/kratos/requirements.txt)
    venv_with kratos "${requirements[@]}" && echo "$TARGET/kratos/bin/python"
}

# Prints the run_aster that RUN_ASTER names, or else conda-forge's.
code_aster() {
    if [ -n "${RUN_ASTER:-}" ]; then
        echo "$RUN_ASTER"
    elif conda_program >/dev/null; then
        conda_with code-aster '1 GB' 'code-aster=18.1.8=py312_nompi*' && echo "$TARGET/code-aster/bin/run_aster"
    else
        echo "tdp: code_aster comes from conda-forge: install micromamba, mamba or conda, or name your run_aster in RUN_ASTER" >&2
        return 1
    fi
}
