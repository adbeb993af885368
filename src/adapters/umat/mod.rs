//! The Abaqus/Standard convention, which Elmer, code_aster, MOOSE and CalculiX also follow.

mod components;
mod drot;
mod general;
mod gradient;
mod law;
mod point;
mod quick;
mod quick_crystal;

use super::boundary::{self, guard, present, read, write_optional};
use crate::model::state::{DISSIPATION, ELASTIC_ENERGY};
use crate::plugin::Plugin;
use crate::{Crystal, Error, Material};
use drot::turns;
pub use gradient::Gradients;
use libc::c_char;
use point::{COARSE_RUN, Outputs};
use quick::quick;
use quick_crystal::quick_crystal;

/// The arguments that are used.
#[derive(Clone, Copy)]
pub struct Call {
    pub stress: *mut f64,
    pub statev: *mut f64,
    pub ddsdde: *mut f64,
    pub sse: *mut f64,
    pub spd: *mut f64,
    pub dstran: *const f64,
    pub ndi: *const i32,
    pub nshr: *const i32,
    pub ntens: *const i32,
    pub nstatv: *const i32,
    pub props: *const f64,
    pub nprops: *const i32,
    pub coords: *const f64,
    pub drot: *const f64,
    pub pnewdt: *mut f64,
    pub noel: *const i32,
    pub npt: *const i32,
    pub gradients: Gradients,
}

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
/// If `pnewdt` is null, or `ndi` is such a code, `stress` becomes NaN too.
///
/// `ddsdde` is the consistent tangent, but for a large burst against the old stress: that gets the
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

/// # Safety
/// For each method, the pointers must meet the contract of [`tdp_umat`].
impl Call {
    /// It writes nothing unless it succeeds, and leaves whatever is unusual to `general`.
    #[inline(always)]
    unsafe fn quick(&self) -> Result<bool, Error> {
        // SAFETY: the caller's contract.
        unsafe {
            let total = read(self.ntens, "")?;
            self.check_outputs(COARSE_RUN + 1)?;
            present(self.dstran, "")?;
            boundary::constants(self.props, 5, Material::LEADING)?;
            let (direct, count) = (read(self.ndi, "")?, read(self.nprops, "")?);
            if read(self.nshr, "")?.wrapping_add(direct) != total || turns(self.drot) {
                return Ok(false);
            }
            let (point, Self { dstran, props, .. }) = (self.outputs(), *self);
            let has_room = |back_stresses: i32| {
                read(self.nstatv, "").is_ok_and(|given| given >= 16 + 6 * back_stresses)
            };
            let done = match (direct, total, count) {
                (3, 6, 5) => quick::<3, 6, 5>(point, dstran, props),
                (3, 4, 5) => quick::<3, 4, 5>(point, dstran, props),
                (2, 3, 5) => quick::<2, 3, 5>(point, dstran, props),
                (3, 6, 8) => quick::<3, 6, 8>(point, dstran, props),
                (3, 4, 8) => quick::<3, 4, 8>(point, dstran, props),
                (3, 6, 9) if has_room(1) => quick::<3, 6, 9>(point, dstran, props),
                (3, 6, 11) if has_room(2) => quick::<3, 6, 11>(point, dstran, props),
                (3, 6, 13) if has_room(3) => quick::<3, 6, 13>(point, dstran, props),
                _ => false,
            };
            if done {
                self.write_energies();
            }
            Ok(done)
        }
    }

    #[inline(always)]
    pub unsafe fn answer_for_a_crystal(&self) {
        // SAFETY: the caller's contract.
        unsafe {
            if !self.is_quick_crystal() {
                Self::answer_for_any_crystal(&{ *self });
            }
        }
    }

    #[inline(always)]
    unsafe fn is_quick_crystal(&self) -> bool {
        // SAFETY: the caller's contract.
        unsafe {
            let done = guard(
                #[inline(always)]
                || self.quick_crystal(),
            );
            let done = matches!(done, Ok(true));
            if done {
                self.write_energies();
            }
            done
        }
    }

    #[inline(always)]
    unsafe fn quick_crystal(&self) -> Result<bool, Error> {
        let Self { ndi, nshr, ntens, nprops, dstran, props, .. } = *self;
        // SAFETY: the caller's contract.
        unsafe {
            self.check_outputs(0)?;
            present(dstran, "")?;
            boundary::constants(props, 11, Crystal::LEADING)?;
            let (point, variables, place) =
                (self.outputs(), read(self.nstatv, "")?, [self.noel, self.npt]);
            Ok(match (read(ndi, "")?, read(nshr, "")?, read(ntens, "")?, read(nprops, "")?) {
                _ if turns(self.drot) => false,
                (3, 3, 6, 11) => quick_crystal::<11>(point, variables, dstran, props, place),
                (3, 3, 6, 14) => quick_crystal::<14>(point, variables, dstran, props, place),
                _ => false,
            })
        }
    }

    #[inline(always)]
    fn outputs(&self) -> Outputs {
        Outputs { stress: self.stress, statev: self.statev, ddsdde: self.ddsdde }
    }

    #[inline(always)]
    unsafe fn check_outputs(&self, variables: usize) -> Result<(), Error> {
        present(self.stress, "STRESS")?;
        present(self.ddsdde, "DDSDDE")?;
        // SAFETY: the caller's contract.
        boundary::enough_state(unsafe { read(self.nstatv, "NSTATV") }?, variables)?;
        present(self.statev, "STATEV")
    }

    /// Totals from the state, because some hosts pass zero or garbage as start values.
    #[inline(always)]
    unsafe fn write_energies(&self) {
        // SAFETY: the caller's contract; the state is that of the increment's end.
        unsafe {
            write_optional(self.sse, self.statev.add(ELASTIC_ENERGY).read_unaligned());
            write_optional(self.spd, self.statev.add(DISSIPATION).read_unaligned());
        }
    }
}
