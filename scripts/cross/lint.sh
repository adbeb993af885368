#!/usr/bin/env bash
# Runs clippy on the code as Windows compiles it. The tests are left out: most run on Linux alone.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/cross/needs.sh
. scripts/cross/needs.sh
ensure_cross_rust
ensure "${WINDOWS_TOOLS}gcc"
"$CARGO" clippy --release --workspace --locked --target $WINDOWS --target-dir "$TARGET/cross/cargo" -- -D warnings
