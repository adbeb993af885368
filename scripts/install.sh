#!/usr/bin/env bash
# Copies a release build, by default this machine's, into $DESTDIR$PREFIX.
#
#   install.sh [FOLDER_OF_THE_COMMAND [FOLDER_OF_THE_LIBRARIES]]
set -euo pipefail
cd "$(dirname "$0")/.."
built=${1:-${TARGET:-target}/release}
case ${PREFIX:?} in
/*) prefix=$PREFIX ;;
\~/*) prefix=$HOME/${PREFIX#??} ;;
*) prefix=$PWD/$PREFIX ;;
esac
root=${DESTDIR:-}$prefix
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
mkdir -p "$root"/{bin,include,lib/pkgconfig,lib/cmake/tdp,share/tdp}

install -m 644 include/* "$root/include"
install -m 644 cmake/tdpConfig.cmake "$root/lib/cmake/tdp"
sed "s/@VERSION@/$version/" cmake/tdpConfigVersion.cmake.in >"$root/lib/cmake/tdp/tdpConfigVersion.cmake"
sed "s/@VERSION@/$version/" cmake/tdp.pc.in >"$root/lib/pkgconfig/tdp.pc"
cp -R decks docs examples README.md CONTRIBUTING.md LICENSE CITATION.cff "$root/share/tdp"
find "$root/share/tdp/examples" -name __pycache__ -prune -exec rm -r {} +

if [ -f "$built/tdp.exe" ]; then
    install -m 755 "$built/tdp.exe" "$root/bin"
    # Abaqus on Windows takes no other ending.
    for shim in include/tdp_abaqus_*.f; do mv "$root/$shim" "$root/${shim}or"; done
else
    install -m 755 "$built/tdp" "$root/bin"
fi
scripts/install-libraries.sh "${2:-$built}" "$root"
echo "tdp $version is installed in $root"
