#!/usr/bin/env bash
# Builds the manual's site into $TARGET/manual, and checks every link and anchor, there and in the plain files.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/needs.sh
. scripts/needs.sh

MDBOOK=0.5.2
LYCHEE=0.23.0
tools=$TARGET/manual-tools
if conda_program >/dev/null; then
    conda_with manual-tools '50 MB' mdbook=$MDBOOK lychee=$LYCHEE
elif [ ! -x "$tools/bin/mdbook" ] || [ ! -x "$tools/bin/lychee" ]; then
    echo "tdp: this machine has no conda, so mdBook and lychee are compiled into $tools (once)" >&2
    "$CARGO" install --locked --root "$tools" mdbook@$MDBOOK lychee@$LYCHEE
fi

for page in docs/*.md; do
    if [ "$page" != docs/SUMMARY.md ] && ! grep -qF "](${page#docs/})" docs/SUMMARY.md; then
        echo "tdp: $page is not in docs/SUMMARY.md" >&2
        exit 1
    fi
done
"$PYTHON" scripts/manual/python_reference.py --check
"$tools/bin/mdbook" build --dest-dir "$TARGET/manual"
"$tools/bin/lychee" --offline --include-fragments --no-progress --root-dir "$TARGET/manual" \
    ./*.md docs/*.md "$TARGET/manual"/*.html "$TARGET/manual"/files/*.html
echo "The manual starts at $TARGET/manual/index.html"
