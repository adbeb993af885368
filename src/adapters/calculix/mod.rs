//! CalculiX's own convention, `@TDP_MISES`.

mod call;
mod crystal;
mod frame;
mod general;
mod iteration;
mod strain;

use crate::Material;
pub use call::Call;
use libc::c_char;

/// CalculiX's native user material: `*MATERIAL, NAME=@TDP_MISES` finds it in `libTDP.so`.
///
/// Unlike the UMAT, it starts each increment's Newton iteration from the elastic solution, as
/// the paper does, and breaks Newton cycles. On bad input it acts as `tdp_umat` does, except
/// that a call for stress alone (`icmd` 3) gets NaN stress: explicit dynamics reads nothing else.
/// `stiff` gets the symmetric part of the tangent.
///
/// # Safety
/// The arguments are those of CalculiX's `umat_user`, with at least 16 state variables, and 6 more
/// for each back stress.
#[unsafe(no_mangle)]
#[allow(unused_variables, non_snake_case)]
pub unsafe extern "C" fn MISES(
    amat: *const c_char,
    iel: *const i32,
    iint: *const i32,
    kode: *const i32,
    elconloc: *const f64,
    emec: *const f64,
    emec0: *const f64,
    beta: *const f64,
    xokl: *const f64,
    voj: *const f64,
    xkl: *const f64,
    vj: *const f64,
    ithermal: *const i32,
    t1l: *const f64,
    dtime: *const f64,
    time: *const f64,
    ttime: *const f64,
    icmd: *const i32,
    ielas: *const i32,
    mi: *const i32,
    nstate: *const i32,
    xstateini: *const f64,
    xstate: *mut f64,
    stre: *mut f64,
    stiff: *mut f64,
    iorien: *const i32,
    pgauss: *const f64,
    orab: *const f64,
    pnewdt: *mut f64,
    ipkon: *const i32,
) {
    let call = Call {
        iel,
        iint,
        kode,
        elconloc,
        emec,
        emec0,
        beta,
        xokl,
        xkl,
        ttime,
        icmd,
        ielas,
        mi,
        nstate,
        xstateini,
        xstate,
        stre,
        stiff,
        iorien,
        pgauss,
        orab,
        pnewdt,
    };
    // SAFETY: the caller's contract.
    unsafe { call.answer::<Material>() }
}
