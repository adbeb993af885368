#!/usr/bin/env bash
# What this release added to the commands that run a solver. Its own output is in solved/.
set -eux
release=$(dirname "$0")

tdp run "$release/first.inp" --axis x --section 1 --out first
tdp run "$release/second.inp" --restart first --out second
cp first/job.rout alone.rout
tdp run "$release/second.inp" --restart alone.rout --keep-frequency --out alone
sed 's/^X1, 1, 1,/X1, 2, 2,/; s/^Y0, 2, 2/X0, 2, 2/' "$release/first.inp" >sheared.inp
tdp run sheared.inp --out sheared

tdp deck bar --mesh "$release/bar.inp" --grains 2 --increment 1e-4 --final-strain 2e-3 --out deck
tdp run deck --out grains
tdp deck bar --mesh "$release/bar.inp" --back-stress 2e4,200 --out deck --overwrite
tdp run deck --solver fenicsx --events --iterative --fields-every 1000 --ranks 1 --out events
if TDP_PYTHON=no-such-program tdp run deck --solver fenicsx --out none; then exit 1; fi
if TDP_MPIEXEC=no-such-program tdp run deck --solver fenicsx --ranks 2 --out none; then exit 1; fi

tdp sweep bar --size 0.5 --increment 1e-4 --extension 1,80,50 --back-stress 2e4,200 --machine-stiffness 1e5 \
    --compression --cycles 1 --final-strain 1e-3 --vary hardening --values 1000 --out sweep
