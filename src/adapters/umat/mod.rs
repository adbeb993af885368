//! The Abaqus/Standard convention, which Elmer, code_aster, MOOSE and CalculiX also follow.

mod call;
mod components;
mod crystal;
mod drot;
mod general;
mod gradient;
mod law;
mod point;
mod quick;

use super::boundary::guard;
pub use call::Call;
pub use gradient::Gradients;
use libc::c_char;

/// The Abaqus UMAT. `umat_`, `umat` and `UMAT` are the same entry; this name is for a code that
/// has a `umat_` of its own.
///
/// It is the crystal if the first constant is -2, which the crystal's own then follow, or if
/// `cmname` starts with TDP_CRYSTAL.
///
/// Components are in the order 11, 22, 33, 12, 13, 23, with engineering shear strains; with the
/// constant 25 the shears are 12, 23, 13. Cast3M's codes in `ndi` are understood too.
/// On success `pnewdt` is left alone. On bad input one message goes to standard error, `stress`
/// and `statev` stay untouched, `ddsdde`, `sse` and `spd` become NaN, and `pnewdt` 0.25.
/// If `pnewdt` is null, or the host is AMITEX, `stress` becomes NaN too.
///
/// `ddsdde` is the consistent tangent, but for a burst that turns the stress: that may get the
/// secant, which breaks Newton cycles, unless the constant 24 is given. With back stresses it is not
/// symmetric. With the constant 21, `drot` is a crystal's local frame, and a zero `dstran` gets the
/// elastic `ddsdde` and changes neither `stress` nor `statev`. With the constant 31, the strain comes
/// from `dfgrd1`, `stress` is Cauchy's, and `ddsdde` belongs to the Jaumann rate, as Abaqus defines it.
///
/// # Safety
/// `stress` and `dstran` hold `ntens` values, `ddsdde` `ntens` squared, `statev` `nstatv` (at
/// least 13, or 16 and 6 for each back stress) and `props` `nprops`. `sse`, `spd`, `pnewdt`, `noel`, `npt` and `drot` (9 values)
/// may be null. `coords` (3 values) is read only to draw from a threshold field, and `dfgrd0` and
/// `dfgrd1` only with the constant 31. `cmname` may be null, and is read only with that constant, or
/// with 11 or more that may be a crystal's. No other argument is touched. Integers may be 64 bits
/// wide on a little-endian machine.
#[unsafe(no_mangle)]
#[allow(unused_variables)]
#[inline(never)]
pub unsafe extern "C" fn tdp_umat(
    stress: *mut f64,
    statev: *mut f64,
    ddsdde: *mut f64,
    sse: *mut f64,
    spd: *mut f64,
    scd: *mut f64,
    rpl: *mut f64,
    ddsddt: *mut f64,
    drplde: *mut f64,
    drpldt: *mut f64,
    stran: *const f64,
    dstran: *const f64,
    time: *const f64,
    dtime: *const f64,
    temp: *const f64,
    dtemp: *const f64,
    predef: *const f64,
    dpred: *const f64,
    cmname: *const c_char,
    ndi: *const i32,
    nshr: *const i32,
    ntens: *const i32,
    nstatv: *const i32,
    props: *const f64,
    nprops: *const i32,
    coords: *const f64,
    drot: *const f64,
    pnewdt: *mut f64,
    celent: *const f64,
    dfgrd0: *const f64,
    dfgrd1: *const f64,
    noel: *const i32,
    npt: *const i32,
    layer: *const i32,
    kspt: *const i32,
    kstep: *const i32,
    kinc: *const i32,
) {
    // A macro, so that the struct is laid out in memory only where the quick path gives up.
    macro_rules! call {
        () => {
            Call {
                stress,
                statev,
                ddsdde,
                sse,
                spd,
                dstran,
                ndi,
                nshr,
                ntens,
                nstatv,
                props,
                nprops,
                coords,
                drot,
                pnewdt,
                noel,
                npt,
                gradients: Gradients { cmname, dfgrd0, dfgrd1 },
            }
        };
    }
    // SAFETY: the caller's contract.
    unsafe {
        if !matches!(guard(|| call!().quick()), Ok(true)) {
            call!().answer_for_either_law();
        }
    }
}
