# shellcheck shell=bash
# Sourced by build-ccx.sh: gets a source archive, and accepts it by its SHA-256 alone.

# describe NAME sets: upstream (its address), pooled (its place in a package mirror) and hashes.
describe() {
    case $1 in
    2.23)
        upstream=https://www.dhondt.de/ccx_2.23.src.tar.bz2
        pooled=c/calculix-ccx/calculix-ccx_2.23.orig.tar.bz2
        hashes=9c88385c10fb04f5dc6c4e98027a51bebdd8aee3920e05190d6c1dd08357d6e7
        ;;
    2.20)
        upstream=https://www.dhondt.de/ccx_2.20.src.tar.bz2
        pooled=c/calculix-ccx/calculix-ccx_2.20.orig.tar.bz2
        # Upstream's, then Debian's, which was packed anew.
        hashes='63bf6ea09e7edcae93e0145b1bb0579ea7ae82e046f6075a27c8145b72761bcf
            b9a6075e181a777bbcfadd3ad21a70749dfdbb439373df3b4895cd2f438343ab'
        ;;
    spooles)
        upstream=https://www.netlib.org/linalg/spooles/spooles.2.2.tgz
        pooled=s/spooles/spooles_2.2.orig.tar.gz
        hashes=a84559a0e987a1e423055ef4fdf3035d55b65bbe4bf915efaa1a35bef7f8c5dd
        ;;
    esac
}

is_genuine() {
    local sum hash
    sum=$(sha256sum <"$1" 2>/dev/null || shasum -a 256 <"$1")
    for hash in $hashes; do [ "${sum%% *}" = "$hash" ] && return 0; done
    echo "tdp: $2 has the SHA-256 ${sum%% *}, not ${hashes%%$'\n'*}, so it is not used" >&2
    return 1
}

# The pools of the distribution's own mirrors. A pool holds every suite's sources.
mirror_pools() {
    have_apt || return 0
    local suites uri suite component
    # shellcheck disable=SC1091
    suites=$(. /etc/os-release && echo " ${VERSION_CODENAME:-} ${UBUNTU_CODENAME:-} oldstable stable testing unstable sid ")
    # shellcheck disable=SC2016
    apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' 'Identifier: Packages' |
        while read -r uri suite component; do
            if [[ $suites == *" $suite "* && $component =~ ^(main|universe)$ ]]; then
                echo "${uri%/}/pool/$component"
            fi
        done | sort -u
}

# apt's own downloader knows the system's proxy, and its lists of mirrors.
from_mirror() {
    /usr/lib/apt/apt-helper -o Acquire::Retries=1 -o "APT::Sandbox::User=$(id -un)" download-file "$1" "$2"
}

from_upstream() {
    if ! have curl && have wget; then
        wget --timeout=30 --tries=2 --output-document="$2" "$1"
    else
        curl --fail --silent --show-error --location --connect-timeout 30 --speed-time 60 --output "$2" "$1"
    fi
}

# get_archive NAME FILE LOG. With TDP_SOURCES, only that folder is looked at.
get_archive() {
    local upstream pooled hashes place
    describe "$1"
    if [ -n "${TDP_SOURCES:-}" ]; then
        for place in "$TDP_SOURCES/${upstream##*/}" "$TDP_SOURCES/${pooled##*/}"; do
            [ -f "$place" ] && cp "$place" "$2" && is_genuine "$2" "$place" && return 0
            rm -f "$2"
        done
        echo "tdp: TDP_SOURCES, $TDP_SOURCES, has no usable ${upstream##*/}; get it from $upstream" >&2
        return 1
    fi
    for place in $(mirror_pools); do
        from_mirror "$place/$pooled" "$2" >>"$3" 2>&1 && is_genuine "$2" "$place/$pooled" && return 0
        rm -f "$2"
    done
    have wget || ensure curl || return 1
    from_upstream "$upstream" "$2" >>"$3" 2>&1 && is_genuine "$2" "$upstream" && return 0
    echo "tdp: could not fetch $upstream; see $3." >&2
    echo "Fetch CalculiX's and SPOOLES's archives on another machine, and name their folder in TDP_SOURCES." >&2
    return 1
}
