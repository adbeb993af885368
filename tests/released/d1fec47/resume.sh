#!/usr/bin/env bash
# Carries on this release's work, in a copy of solved/.
set -eux
release=$(dirname "$0")
cp -R "$release/bar.inp" "$release"/stopped/* .
touch start

tdp run "$release/second.inp" --restart first --out again
tdp compare again second --from 1 --to 20

tdp sweep bar --size 0.5 --increment 1e-4 --extension 1,80,50 --back-stress 2e4,200 --machine-stiffness 1e5 \
    --compression --cycles 1 --final-strain 1e-3 --vary hardening --values 1000,2000 --out sweep
test sweep/hardening-1000/curve.csv -ot start
test "$(wc -l <sweep/sweep.csv)" = 3

# stopped/crystals is this sweep, stopped with Ctrl-C after its first bursts.
for out in crystals unbroken; do
    tdp sweep bar --mesh bar.inp --grains 2 --seed 3 --lattice bcc --latent 1.2 --critical-stress 30 \
        --increment 2e-5 --final-strain 6e-3 --vary threshold --values 4e-4 --solver fenicsx --fields-every 50 --out $out
done
test crystals/threshold-4e-4/fields/0000050.vtu -ot start
tdp compare crystals/threshold-4e-4 unbroken/threshold-4e-4 --to 300 --tolerance 1e-6

# By a folder's list, tdp replaces its own files, and keeps the user's and one that was edited.
echo mine | tee grains/notes.txt >>grains/bursts.csv
tdp run "$release/first.inp" --out grains --overwrite
grep -q mine grains/notes.txt
grep -q mine grains/bursts.csv.kept-1
for file in slips.csv curve.csv.kept-1; do test ! -e grains/$file; done
