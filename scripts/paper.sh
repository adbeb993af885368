#!/usr/bin/env bash
# Runs `tdp paper` with these flags. It installs Gmsh and dolfinx if the machine lacks them, and says so first.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/needs.sh
. scripts/needs.sh

ensure gmsh
TDP_PYTHON=${TDP_PYTHON:-$(python_with_dolfinx)}
export TDP_PYTHON
exec "$TARGET/release/tdp" paper "$@"
