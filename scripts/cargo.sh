#!/usr/bin/env bash
# cargo.sh build|clippy|doc [ARGUMENT...]: that on the whole workspace, with the material compiled only
# once (see crates/runs/build.rs). The last two need a build before them.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/needs.sh
. scripts/needs.sh
TDP_WORKSPACE_BUILD=$TARGET/release exec "$CARGO" "$1" --release --workspace --locked "${@:2}"
