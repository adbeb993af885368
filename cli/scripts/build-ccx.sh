#!/usr/bin/env bash
# The script lives with the crate that embeds it.
exec "$(dirname "$0")/../../crates/runs/scripts/build-ccx.sh" "$@"
