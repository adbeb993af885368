#!/usr/bin/env bash
# Makes a bare Debian root with debootstrap, and in it runs make targets on the last commit.
#
#   check-debian.sh SUITE FOLDER [TARGET...]     such as: sudo -E scripts/check-debian.sh trixie /srv/trixie
#
# The targets are dogbone and test unless others are named. Only Rust, make and the machine's
# certificates are put in; the targets must get the rest themselves. MIRROR names a package mirror.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=crates/runs/scripts/packages.sh
. crates/runs/scripts/packages.sh

fail() {
    echo "tdp: $1" >&2
    exit 1
}

[ $# -ge 2 ] || fail "usage: $0 SUITE FOLDER [TARGET...]"
[ "$(id -u)" -eq 0 ] || fail "debootstrap and chroot need root"
suite=$1 root=$(realpath -m -- "$2")
shift 2
[ $# -gt 0 ] || set -- dogbone test
[ ! -e "$root" ] || fail "$root exists; name a new folder, so that the root is bare"
rust=$(rustc --print sysroot)
mamba=$(command -v micromamba) || fail "the root needs a copy of micromamba, to get code_aster; put it on PATH"
ensure debootstrap git

echo "tdp: making a bare Debian $suite in $root; it will take about 8 GB"
debootstrap --variant=minbase --include=make,ca-certificates "$suite" "$root" ${MIRROR:+"$MIRROR"} >"$root.log" ||
    fail "debootstrap failed; see $root.log"
mkdir "$root"/{tdp,opt/rust}
cp -a "$rust"/{bin,lib} "$root/opt/rust"
cp -L "$mamba" "$root/usr/bin/micromamba"
cp /etc/hosts "$root/etc"
# A network may pass its traffic through a proxy with a certificate of its own.
cp /etc/ssl/certs/ca-certificates.crt "$root/opt/certificates.crt"
git archive HEAD | tar -x -C "$root/tdp"

settings=(HOME=/root LANG=C.UTF-8 PATH=/opt/rust/bin:/usr/sbin:/usr/bin:/sbin:/bin)
for name in CARGO_HTTP_CAINFO CONDA_SSL_VERIFY PIP_CERT SSL_CERT_FILE; do settings+=("$name=/opt/certificates.crt"); done
for name in http_proxy https_proxy no_proxy; do [ -z "${!name:-}" ] || settings+=("$name=${!name}"); done

# The mounts live in a namespace of their own, and so end with it.
in_root() {
    # shellcheck disable=SC2016
    unshare --mount bash -ec 'for place in dev proc sys; do mount --rbind /$place "$0/$place"; done; exec chroot "$0" "$@"' \
        "$root" env -i "${settings[@]}" "$@"
}

for target in "$@"; do
    echo "== make $target"
    in_root make -C /tdp "$target"
    if [ "$target" = dogbone ]; then
        grep -q '<figure' "$root/tdp/results/dogbone/report/index.html" || fail "there is no report"
        in_root /tdp/target/release/tdp compare /tdp/results/dogbone /tdp/tests/data/coarse_dogbone_curve.csv --from 250 --to 824
    fi
done
echo "On Debian $(<"$root/etc/debian_version"), these passed: $*"
