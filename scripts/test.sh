#!/usr/bin/env bash
# Runs the tests. It installs what they need and the machine lacks, and says so first.
#   quick     those that need no solver
#   all       those too that need CalculiX, FEniCSx, Kratos or code_aster
#   dolfinx   FEniCSx's alone, on the newest dolfinx
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/needs.sh
. scripts/needs.sh

cargo_test() {
    "$CARGO" test --release --workspace --locked "$@"
}

# pytest_with INTERPRETER ARGUMENT...
pytest_with() {
    (cd python && "$1" -m pytest -q "${@:2}")
}

prepare_quick() {
    ensure gfortran valgrind gmsh chromium cmake pkg-config make ar tar gzip bzip2 LAPACK ARPACK
    VTK_PYTHON=$(python_for_quick_tests)
    CHROMIUM=$(browser)
    export VTK_PYTHON CHROMIUM
}

ensure_rust
case ${1:-} in
quick)
    prepare_quick
    scripts/cargo.sh build
    CCX=no-solver-in-the-quick-tests cargo_test --lib --bins --test abi --test released --test cli
    cargo_test --doc
    pytest_with "$VTK_PYTHON" --doctest-modules tdp/__init__.py tdp/_laboratory/__init__.py tests/test_material.py tests/test_curves.py tests/test_released.py tests/test_build_ccx.py tests/test_fenicsx_layers.py
    ;;
all)
    prepare_quick
    dolfinx_python=$(python_with_dolfinx)
    KRATOS_PYTHON=$(python_with_kratos)
    # Without conda its tests fail, but the others still run.
    RUN_ASTER=$(code_aster) || RUN_ASTER=code_aster-is-not-installed
    export KRATOS_PYTHON RUN_ASTER TDP_PYTHON=$dolfinx_python
    for version in 2.23 2.20; do cli/scripts/build-ccx.sh '' $version >/dev/null; done
    scripts/cargo.sh build
    cargo_test --no-run
    # shellcheck disable=SC2016
    side_by_side 'pytest_with "$dolfinx_python" --doctest-modules tdp/__init__.py tdp/_laboratory/__init__.py tests' cargo_test
    ;;
dolfinx)
    dolfinx_python=$(python_with_newest_dolfinx)
    ensure gmsh
    VTK_PYTHON=$(python_for_quick_tests)
    export VTK_PYTHON
    cli/scripts/build-ccx.sh '' 2.23 >/dev/null
    scripts/cargo.sh build
    export TDP_PYTHON=$dolfinx_python
    cargo_test --no-run --test runs
    # shellcheck disable=SC2016
    side_by_side 'pytest_with "$dolfinx_python" tests/test_fenicsx.py' 'cargo_test --test runs fenicsx::'
    ;;
*) echo "usage: $0 quick|all|dolfinx" >&2 && exit 2 ;;
esac
