#!/usr/bin/env bash
# The commands that need no solver. This release's own output is in analysed/.
set -eux
release=$(dirname "$0")

tdp point shear --increment 1e-4 --young 2e5 --poisson 0.3 --yield-stress 100 --hardening 1e4 --threshold 2e-4 -o shear
tdp point --triaxiality 1 --cycles 1 --final-stress 200 --increment 2e-4 --extension 1,80,50 --out cycle
printf 'e11,g12,s22\n0.001,0.001,10\n' >path.txt
tdp point --path path.txt --increment 2e-4 --out cycle --overwrite
test -s cycle/curve.svg

tdp deck bar --length 4 --width 2 --thickness 1 --size 0.5 --control force --final-stress 160 --run-up 0 --out bar
tdp deck dogbone --gauge-length 8 --head-width 4 --fillet 1 --size 0.1 --elements hex --angle 60 --out dogbone
tdp deck plate --hole 3 --size 0.1 --increment 1e-5 --final-strain 1e-3 --out plate
tdp deck --mesh bar/mesh.inp --out own
for file in bar/bar.inp dogbone/mesh.inp plate/plate.inp own/dogbone.inp; do test -s $file; done
if GMSH=no-such-program tdp deck plate --out none; then exit 1; fi

# Small drops from a power law, and four large ones.
awk 'BEGIN {
    print "strain,stress"
    for (i = 1; i <= 900; i++) {
        stress += 1
        if (i > 100 && i % 200 == 0) stress -= 20 + i / 200
        else if (i > 100 && i % 10 == 0) stress -= 0.01 * 200 ^ (((i * 37) % 810 / 810) ^ 2)
        printf "%.9f,%.9f\n", i * 5e-6, stress
    }
}' >curve.txt
tdp stats curve.txt --young 2e5 --xmin 0.01 --cut 2.5 --plateau-end 3e-3 --strain 1 --stress stress --json >stats.json
tdp report curve.txt --young 2e5 --xmin 0.01 --cut 2.5 --out page
test -s page/index.html

run=$release/solved/sweep/threshold-1e-4
tdp stats "$run" --json >run-stats.json
tdp bands "$run" --least-strain 0.5 --line 0.2 --json >bands.json
tdp bands "$run" --least-strain 0.5 --csv >bands.csv
tdp report "$run" --compare curve.txt --frames 1 --least-strain 0.5 --out report
for file in index.html curve.svg fields.pvd; do test -s report/$file; done

tail -n +2 "$run/curve.csv" | cut -d, -f3,4 >same.txt
tdp compare "$run" same.txt --stress 2 --from 1 --to 30 --tolerance 1e-6
if tdp compare "$run" curve.txt; then exit 1; fi
