#!/usr/bin/env bash
# The commands that run a solver. This release's own output is in solved/.
set -eux
release=$(dirname "$0")

tdp sweep bar --size 0.5 --increment 3e-5 --final-strain 1.2e-3 --run-up 0 --vary threshold --values 1e-4 --jobs 1 --out sweep
test -s sweep/index.html

tdp deck bar --size 0.5 --increment 1e-4 --final-strain 1e-3 --out deck
tdp run deck/bar.inp --gauge -2 2 --threads 1 --report --out calculix
for file in summary.txt curve.svg job.frd job.dat report/index.html; do test -s calculix/$file; done
if CCX=no-such-program tdp run bar --out none; then exit 1; fi

"$TDP_PYTHON" -m tdp.fenicsx "$release/bar.inp" --displacement 1e-3 --increments 10 --sliding --fields-every 5 --out fenicsx
test -s fenicsx/fields.pvd
