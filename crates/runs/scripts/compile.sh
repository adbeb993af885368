# shellcheck shell=bash
# Sourced after archives.sh: unpacks CalculiX and SPOOLES into the working folder, and compiles them.
CCX_MAKEFILE=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/ccx.mk

# unpack_sources VERSION LOG
unpack_sources() {
    get_archive "$1" "$PWD/ccx.tar.bz2" "$2"
    get_archive spooles "$PWD/spooles.tar.gz" "$2"
    mkdir spooles
    tar --no-same-owner -xzf spooles.tar.gz -C spooles
    tar --no-same-owner -xjf ccx.tar.bz2
    mv "CalculiX/ccx_$1/src" ccx
}

# compile_sources VERSION MORE_DEFINES LIBRARIES: leaves `program`.
compile_sources() {
    # -O3 -march=native gains nothing measurable, and would tie the cache to one processor.
    local optimise=${TDP_CCX_FLAGS:--O2} fortran=${FC:-gfortran} mismatch=-fallow-argument-mismatch
    # Both programs predate the checks that GCC 10, 14 and 15 and Clang 16 have made errors.
    local old_c='-std=gnu11 -fcommon -fpermissive -Wno-int-conversion -Wno-return-type
        -Wno-implicit-function-declaration -Wno-incompatible-pointer-types'
    local features='-DARCH=Linux -DSPOOLES -DARPACK -DMATRIXSTORAGE -DUSE_MT=1 -DCALCULIX_EXTERNAL_BEHAVIOURS_SUPPORT'
    echo '      end' >empty.f
    $fortran $mismatch -c empty.f || mismatch=
    MAKEFLAGS='' make -f "$CCX_MAKEFILE" -j"$(getconf _NPROCESSORS_ONLN)" VERSION="$1" \
        CC="${CC:-cc}" C_FLAGS="$optimise -w ${old_c//$'\n'/}" DEFINES="$features $2" \
        FC="$fortran" FORTRAN_FLAGS="$optimise -w -cpp -fopenmp $mismatch" LIBRARIES="$3"
}
