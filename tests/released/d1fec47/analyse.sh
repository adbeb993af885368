#!/usr/bin/env bash
# What this release added to the commands that need no solver. Its own output is in analysed/.
set -eux
release=$(dirname "$0")
cp "$release/bar.inp" .

tdp point cyclic --back-stress 50000,500 --back-stress 1000,0 --increment 1e-3 --out cycle
tdp point --large-strain --strain 0.01 --increment 1e-3 --out large
tdp point --lattice bcc112 --cubic 2e5,1e5,8e4 --critical-stress 30 --latent 1.4 --direction -1,2,3 --increment 1e-3 --out bcc
tdp point --crystal --angles 10,20,30 --increment 1e-3 --out fcc

tdp deck bar --size 0.5 --compression --cycles 1 --machine-stiffness 2e4 --out bar
tdp deck pillar --size 0.3 --grains 2 --seed 2 --out pillar
tdp deck crystal --mesh bar.inp --axis x --out crystal
tdp deck polycrystal --mesh bar.inp --grains 2 --out polycrystal
for kind in bar pillar crystal polycrystal; do test -s $kind/$kind.inp; done

tdp specimen bar.inp --axis 1,0,0 --gauge 2 8 --section 1 --json >specimen.json
tdp specimen bar.inp --arrays >arrays.json

# A testing machine's file: slack, a straight part, hardening with `falls` falls, and a break.
machine() {
    awk -v falls="$1" 'BEGIN {
        print "Extensometer (mm);Force (N)"
        for (i = 0; i < 1000; i++) {
            strain = i * 2e-5
            stress = 70000 * strain < 200 ? 70000 * strain : 200 + 1000 * (strain - 200 / 70000)
            if (i >= 400 && i < 400 + 100 * falls && i % 100 < 20) stress -= (6 + i / 400) * (i % 100 < 4 ? i % 100 / 4 : (20 - i % 100) / 16)
            if (i > 995) stress = 0
            printf "%.6f;%.3f\n", 25 * strain, 10 * stress + 0.2 * sin(i * i)
        }
    }'
}
machine 4 >serrated.txt
machine 0 >smooth.txt
tdp stats serrated.txt --area 10mm2 --gauge-length 25 --kind measured --json >measured.json
tdp stats serrated.txt --area 10 --gauge-length 25 --csv >drops.csv
tdp fit smooth.txt --area 10 --gauge-length 25 --law linear --poisson 0.33 --width 5 --size 0.1 --out fit --json >fit.json
for file in material.inp dogbone.inp index.html; do test -s fit/$file; done

# Small drops from a power law, and four large ones.
awk 'BEGIN { print "strain,stress"; for (i = 1; i <= 900; i++) {
    stress += 1 - (i < 101 || i % 10 ? 0 : i % 200 ? 0.01 * 200 ^ (((i * 37) % 810 / 810) ^ 2) : 20 + i / 200)
    printf "%.9f,%.9f\n", i * 5e-6, stress } }' >curve.txt
tdp stats curve.txt --xmin 0.01 --cut 2.5 --kind simulated --json >simulated.json

for run in grains events; do
    tdp bands "$release/solved/$run" --least-strain 0.5 --json >$run-bands.json
    tdp report "$release/solved/$run" --least-strain 0.5 --frames 1 --out $run-report
done
tdp compare "$release/solved/grains" "$release/solved/grains"
