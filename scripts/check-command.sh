#!/usr/bin/env bash
# Uses the tdp that is installed in $TDP_INSTALLED, on any system, and checks it against the bar's closed form.
# TDP_EMULATOR runs it if it is another system's. With `without-solver`, nothing needs CalculiX.
set -euo pipefail
data=$(cd "$(dirname "$0")/../tests/data" && pwd)
installed=$(cd "${TDP_INSTALLED:?}" && pwd)
program=$installed/bin/tdp
[ ! -f "$program.exe" ] || program+=.exe
# shellcheck disable=SC2206
command=(${TDP_EMULATOR:-} "$program")
work=$(mktemp -d)
first=
trap '[ -z "$first" ] || kill "$first" || true; cd /; rm -rf "$work"' EXIT
mkdir "$work/with a blank"
cd "$work/with a blank"
cp "$installed/share/tdp/decks/bar/mesh.inp" .
# Few increments, since CalculiX is slow under Wine.
for deck in restart-{first,second}.inp; do sed 's/^1\., 125\.$/1., 25./' "$data/decks/$deck" >"$deck"; done

fail() { echo "tdp: $1" >&2 && exit 1; }

tdp() {
    echo "tdp $*"
    "${command[@]}" "$@" </dev/null >said 2>&1 || fail "it failed: $(<said)"
}

has_said() { grep -qF -- "$1" said || fail "it did not say '$1', but: $(<said)"; }

# refuses REASON ARGUMENT...
refuses() {
    echo "tdp ${*:2}"
    ! "${command[@]}" "${@:2}" </dev/null >said 2>&1 || fail "it was not refused: $(<said)"
    has_said "$1"
}

# is_saw_tooth FOLDER ROWS [THRESHOLD]: every stress is that of the paper's section 3.1.
is_saw_tooth() {
    awk -F, -v rows="$2" -v least="${3:-2e-4}" '
        NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
        {
            strain = $column["strain"]
            excess = 200e3 * (strain - p) - 100 - 10e3 * p
            if (excess >= (3 * 200e3 / 2.6 + 10e3) * least) p += excess / 210e3
            if (($column["stress"] - 200e3 * (strain - p))^2 < 1e-6) right++
        }
        END { exit !(NR == rows + 1 && right == rows && p > 0) }' "$1/curve.csv" ||
        fail "$1/curve.csv is not the closed form's $2 rows"
}

# start_long_run FOLDER: returns once it has rows, and leaves its process in $first.
start_long_run() {
    sed 's/INC=[0-9]*/INC=100000/; s/^1\., 25\.$/1., 20000./' restart-first.inp >long.inp
    # Job control, so that it does not ignore Ctrl-C.
    set -m
    "${command[@]}" run long.inp --out "$1" </dev/null >long.log 2>&1 &
    first=$!
    set +m
    until grep -qs '^5,' "$1/curve.csv"; do
        kill -0 "$first" || fail "the long run has ended: $(<long.log)"
        sleep 0.2
    done
}

without_solver() {
    tdp point uniaxial --final-strain 2e-3 --increment 4e-6 --out point
    is_saw_tooth point 500
    tdp stats point
    has_said 'Effective yield stress  148'
    tdp report point --out page
    grep -q '<svg' page/index.html
    tdp specimen mesh.inp
    has_said '10 by 1 by 1, in 10 elements'
    tdp deck bar --mesh mesh.inp --run-up 0 --final-strain 1e-3 --increment 4e-5 --out deck

    refuses 'is not empty' point --out point
    tdp point uniaxial --final-strain 2e-3 --increment 5e-6 --out point --overwrite
    is_saw_tooth point 400
    echo '** mine' >>deck/bar.inp
    tdp deck bar --mesh mesh.inp --run-up 0 --final-strain 1e-3 --increment 4e-5 --out deck --overwrite
    grep -q mine deck/bar.inp.kept-1
    echo mine >deck/curve.csv
    refuses 'which tdp did not write' point --out deck --overwrite
}

with_solver() {
    tdp run bar --report
    is_saw_tooth results/bar 444
    ! grep -q TDP_ results/bar/job.dat || fail "job.dat still has tdp's own output"
    tdp bands results/bar
    has_said 'on the line y = 0'
    tdp run deck --out 'second run'
    is_saw_tooth 'second run' 25
    tdp run restart-first.inp --out results/bar --overwrite
    [ ! -e results/bar/report ] || fail "the replaced run's report is left"
    tdp run restart-second.inp --restart results/bar --out continued
    is_saw_tooth continued 50
    tdp sweep bar --mesh mesh.inp --run-up 0 --final-strain 1e-3 --increment 4e-5 --vary threshold --values 1e-4,2e-4 --out sweep
    is_saw_tooth sweep/threshold-1e-4 25 1e-4
    is_saw_tooth sweep/threshold-2e-4 25
    tdp compare sweep/threshold-2e-4 'second run'
    refuses 'stresses differ' compare sweep/threshold-1e-4 'second run'
    refuses 'cannot start the CalculiX' run bar --ccx ./missing --out nowhere
    [ ! -e nowhere ] || fail "a run that was refused has left its folder"

    start_long_run shared
    refuses 'another run is writing to' run bar --out shared --overwrite
    tdp report shared
    grep -q 'CalculiX, running' shared/report/index.html
    local status=0
    # The bash of a real Windows cannot send Ctrl-C to a native program, so there the run goes to its end.
    if [[ $OSTYPE == msys || $OSTYPE == cygwin ]]; then
        wait "$first"
    else
        kill -INT "$first"
        wait "$first" || status=$?
        [ $status = 130 ] || fail "Ctrl-C gave the status $status: $(<long.log)"
        grep -q '"interrupted"' shared/run.json
    fi
    first=
    tdp run restart-first.inp --out shared --overwrite
    is_saw_tooth shared 25
    [ -z "$(find . -name '.tdp-lock' -o -name '.tdp-partial-*')" ] || fail "a lock or a part of a file is left"
}

only_on_windows() {
    refuses WSL run bar --solver fenicsx
    refuses WSL paper
    mkdir 'own solver'
    cp "$CCX" 'own solver/ccx_dynamic.exe'
    CCX='' refuses 'cannot build one on Windows' run bar
    CCX='' PATH=$PWD/'own solver':$PATH WINEPATH=$PWD/'own solver' tdp run restart-first.inp --out 'on\path'
    is_saw_tooth on/path 25
    echo other >'own solver/libTDP.dll'
    refuses "not this tdp's library" run restart-first.inp --ccx '"own solver\ccx_dynamic"'
    cp "$installed/bin/libTDP.dll" 'own solver'
    sed 's/$/\r/' restart-first.inp >returns.inp
    tdp run returns.inp --ccx 'own solver\ccx_dynamic.exe' --out beside
    is_saw_tooth beside 25
}

without_solver
if [ "${1:-}" != without-solver ]; then
    with_solver
    if [[ $program == *.exe ]]; then only_on_windows; fi
fi
echo "The command works."
