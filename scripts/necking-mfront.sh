#!/usr/bin/env bash
# Runs decks/necking in CalculiX with MFront's material in place of ours, and prints the end's travel,
# the whole force and the change in the neck's radius. MFRONT must have its calculix interface.
set -euo pipefail
[ $# -eq 1 ] || { echo "usage: $0 MFRONT" >&2 && exit 2; }
PATH=$(dirname "$(realpath "$(command -v "$1")")"):$PATH
root=$(realpath "$(dirname "$0")/..")
ccx=$("$root/cli/scripts/build-ccx.sh")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
mfront --obuild --interface=calculix "$root/benches/mfront/Simo.mfront" >&2
cp "$root/decks/necking/mesh.inp" .
sed -e 's/@TDP_MISES/@CALCULIXBEHAVIOUR_SIMO/; s/CONSTANTS=9/CONSTANTS=0/; s/^206900.*/0/; /^31$/d' \
    -e '/^\*DEPVAR/{n;s/16/7/}' "$root/decks/necking/necking.inp" >job.inp
LD_LIBRARY_PATH=src:${LD_LIBRARY_PATH:-} "$ccx" job >job.log || true
grep -q 'Job finished' job.log || { tail job.log >&2 && exit 1; }
echo travel,force,neck
awk '/total force/ { time = $NF } NF == 3 { force = 180 * $2 }
    NF == 4 { printf "%.7g,%.7g,%.7g\n", time, force, $2 }' job.dat
