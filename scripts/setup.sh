#!/usr/bin/env bash
# Installs what a make target needs and the machine lacks, and says so first.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/cross/needs.sh
. scripts/cross/needs.sh

ensure_rust
case $1 in
bench) ensure gfortran ;;
lint)
    ensure shellcheck
    have actionlint || conda_with "$TARGET/actionlint" actionlint ||
        { echo "tdp: this machine lacks actionlint; put it on PATH, or micromamba, mamba or conda to get it" >&2 && exit 1; }
    venv_with python-tools ruff==0.14.0 mypy==1.18.2 numpy==2.2.6
    ;;
esac
