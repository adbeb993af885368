#!/usr/bin/env bash
# Carries on this release's work, in a copy of solved/.
set -eux
release=$(dirname "$0")
touch start

tdp sweep bar --size 0.5 --increment 3e-5 --final-strain 1.2e-3 --run-up 0 --vary threshold --values 1e-4,2e-4 --out sweep
test sweep/threshold-1e-4/curve.csv -ot start
test "$(wc -l <sweep/sweep.csv)" = 3

for out in fenicsx unbroken; do
    "$TDP_PYTHON" -m tdp.fenicsx "$release/bar.inp" --displacement 1e-3 --increments 20 --sliding --fields-every 5 --out $out
done
test fenicsx/fields/0000005.vtu -ot start
tail -n +2 unbroken/curve.csv | cut -d, -f3,4 >unbroken.txt
tdp compare fenicsx unbroken.txt --stress 2 --from 1 --to 20 --tolerance 1e-6
