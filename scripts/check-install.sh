#!/usr/bin/env bash
# Installs in every supported way, and uses each result outside the checkout.
# The git installs take the last commit, not the working tree.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
# shellcheck source=scripts/needs.sh
. scripts/needs.sh
ensure_rust
ensure gfortran cmake pkg-config git venv
dolfinx_python=$(python_with_dolfinx)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

echo "== make install"
prefix=$work/prefix
make --no-print-directory install PREFIX="$prefix"
test -f "$prefix/lib/libTDP.so"
# The other installs reuse the dependencies that are now built, and leave the command unoptimised.
mkdir "$work/target"
cp -a "$TARGET/release" "$work/target"
mkdir "$work/.cargo" "$work/tmp"
printf 'profile.release.%s\n' codegen-units=256 package.tdp{,-base,-curves,-specimen,-runs,-studies,-python,-cli}.opt-level=0 >"$work/.cargo/config.toml"
quickly=(--quiet --target-dir "$work/target" --config "$work/.cargo/config.toml")
stray=$(nm -g --defined-only "$prefix/lib/libtdp.a" | awk 'NF == 3 && $3 !~ /^(tdp_.*|CRYSTAL|MISES|UMAT|v?umat_?)$/')
[ -z "$stray" ] || { echo "libtdp.a exports: $stray" && exit 1; }
cp -R fortran_tests "$work/source"
cd "$work"
cmake -S source/consumer -B cmake-build -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build cmake-build >/dev/null
ctest --test-dir cmake-build --output-on-failure --no-tests=error
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
read -ra flags <<<"$(pkg-config --cflags --libs tdp) -Wall -Wextra -Werror -Wl,-rpath,$prefix/lib"
cc source/c_api.c "${flags[@]}" -lm -o with-c && ./with-c || exit 1
gfortran "$(pkg-config --variable=fortran_module tdp)" source/modern.f90 "${flags[@]}" -o with-fortran
./with-fortran

# The bundled dogbone, cut short just after its first band.
sed -e '/^1\., 749\.$/c\1., 70.' -e '/^PULLED, 1, 1, 0.03996$/c\PULLED, 1, 1, 0.0128' -e '/The last increment/,$d' \
    "$prefix/share/tdp/decks/dogbone/dogbone.inp" >short.inp
cp "$prefix/share/tdp/decks/dogbone/mesh.inp" .
run_dogbone() {
    "$1/bin/tdp" run short.inp --out "$1/results"
    "$1/bin/tdp" compare "$1/results" "$checkout/tests/data/coarse_dogbone_curve.csv" --from 250 --to 320
}

echo "== cargo install, from git"
"$CARGO" install "${quickly[@]}" --locked --git "file://$checkout" tdp-cli --root from-git
run_dogbone from-git

echo "== cargo install, from packages"
"$CARGO" package --quiet --workspace --no-verify --allow-dirty --manifest-path "$checkout/Cargo.toml" --target-dir packaged
for crate in packaged/package/*.crate; do tar -xzf "$crate"; done
version=$(pkg-config --modversion tdp)
patches=()
for name in tdp{,-base,-curves,-specimen,-runs,-studies}; do
    patches+=(--config "patch.crates-io.$name.path='$work/$name-$version'")
done
"$CARGO" install "${quickly[@]}" --path "tdp-cli-$version" --root from-package "${patches[@]}"
run_dogbone from-package

# Installs into a clean environment, and runs the bar with the command that it gets.
pip_install() {
    rm -rf venv
    "$PYTHON" -m venv venv
    TMPDIR=$work/tmp CARGO_TARGET_DIR=$work/target venv/bin/pip install --quiet "$1"
    venv/bin/python -c 'import doctest, sys, tdp; sys.exit(doctest.testmod(tdp) != (0, 6))'
    venv/bin/python -c 'import tdp; assert tdp.run("bar", out="bar", overwrite=True).curve.stats().drops["size"].min() > 45'
    PATH=$work/venv/bin:/usr/bin:/bin tdp run bar --out bar --overwrite
    grep -q 'Effective yield stress  147.6$' bar/summary.txt
}

echo "== pip install, from git"
pip_install "git+file://$checkout"
pip_install "git+file://$checkout#subdirectory=python"

echo "== pip install, of the wheel that is built from the source distribution"
CARGO_PROFILE_RELEASE_OPT_LEVEL=0 "$checkout/scripts/dist.sh" dist python
pip_install dist/tdp_plasticity-*-manylinux*.whl
run_dogbone venv
venv/bin/pip install --quiet --no-deps --target package dist/*.whl
PYTHONPATH=package "$dolfinx_python" -m tdp.fenicsx mesh.inp --increments 320 --out fenicsx
venv/bin/tdp compare fenicsx "$checkout/tests/data/coarse_dogbone_curve.csv" --to 320
echo "Every way to install works."
