#!/usr/bin/env bash
# Runs clippy on the code as Windows compiles it. The tests that only Linux runs are left out.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/cross/needs.sh
. scripts/cross/needs.sh
ensure_cross_rust
ensure "${WINDOWS_TOOLS}gcc"
"$CARGO" clippy --release --workspace --locked --lib --bins --test abi \
    --target $WINDOWS --target-dir "$TARGET/cross/cargo" -- -D warnings
