#!/usr/bin/env bash
# Checks the libraries and the command of an unpacked archive, or of `make install`, on the system that they are for.
set -euo pipefail
TDP_INSTALLED=$(cd "${1:?usage: $0 PREFIX}" && pwd)
export TDP_INSTALLED
cd "$(dirname "$0")/.."
# shellcheck source=scripts/needs.sh
. scripts/needs.sh
ensure_rust
ensure gfortran
"$CARGO" test --release --locked --package tdp --test abi harness::
scripts/check-command.sh
