//! The Abaqus/Standard convention, which Elmer, code_aster, MOOSE and CalculiX also follow.

mod gradient;
mod point;
mod quick;
mod quick_crystal;

use super::boundary::{self, guard, present, read, write_optional};
use super::report::{self, Place};
use super::resolution;
use crate::deform::deform;
use crate::model::increment::{End, Flow, Increment};
use crate::model::law::Law;
use crate::model::state::{DISSIPATION, ELASTIC_ENERGY};
use crate::model::stress_state::specialise;
use crate::model::validation::check_components;
use crate::plugin::Plugin;
use crate::{Crystal, Error, Material, Measure, StressState};
pub use gradient::Gradients;
use libc::c_char;
use nalgebra::Matrix3;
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
/// Components are in the order 11, 22, 33, 12, 13, 23, with engineering shear strains.
/// On success `pnewdt` is left alone. On bad input one message goes to standard error, `stress`
/// and `statev` stay untouched, `ddsdde`, `sse` and `spd` become NaN, and `pnewdt` 0.25.
/// If `pnewdt` is null, `stress` becomes NaN too.
/// With the constant 21, a zero `dstran` gets the elastic `ddsdde`, and changes neither `stress`
/// nor `statev`. With back stresses, `ddsdde` is not symmetric. With the constant 31, the strain comes
/// from `dfgrd1`, `stress` is Cauchy's, and `ddsdde` belongs to the Jaumann rate, as Abaqus defines it.
///
/// # Safety
/// `stress` and `dstran` hold `ntens` values, `ddsdde` `ntens` squared, `statev` `nstatv` (at
/// least 13, or 16 and 6 for each back stress) and `props` `nprops`. `sse`, `spd`, `pnewdt`, `noel`, `npt` and `drot` (9 values)
/// may be null. `coords` (3 values) is read only to draw from a threshold field, and `dfgrd0`,
/// `dfgrd1` and the first character of `cmname` only with the constant 31. No other argument is
/// touched. Integers may be 64 bits wide on a little-endian machine.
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
            call!().general::<Material>();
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
            match guard(
                #[inline(always)]
                || self.quick_crystal(),
            ) {
                Ok(true) => self.write_energies(),
                _ => Self::general::<Crystal>(&{ *self }),
            }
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

    #[inline(never)]
    unsafe fn general<'a, L: Plugin<'a>>(&self) {
        // SAFETY: the caller's contract.
        unsafe {
            let result = guard(|| {
                let constants = boundary::constants(
                    self.props,
                    read(self.nprops, "NPROPS")?.into(),
                    L::LEADING,
                )?;
                let (law, switches) = L::parse(constants)?;
                let (direct, shear) = (read(self.ndi, "NDI")?, read(self.nshr, "NSHR")?);
                let total = read(self.ntens, "NTENS")?;
                let stress_state = (StressState::new(direct, shear).ok())
                    .filter(|state| state.components() as i32 == total)
                    .ok_or(Error::StressState { direct, shear, total })?;
                check_components::<L>(total as usize)?;
                self.check_outputs(law.variables(COARSE_RUN + 1))?;
                specialise!(stress_state, <D, N> self.update::<L, D, N>(&law, switches.code_aster))
            });
            if let Err(error) = result {
                self.refuse(&error);
            }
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

    #[inline(never)]
    unsafe fn update<'a, L: Plugin<'a>, const D: usize, const N: usize>(
        &self,
        law: &L,
        code_aster: bool,
    ) -> Result<(), Error> {
        present(self.dstran, "DSTRAN")?;
        // SAFETY: the caller's contract, with the sizes and pointers checked.
        unsafe {
            let mut start = self.outputs().start::<N>(self.dstran);
            law.threshold()
                .draw(&mut start.state.threshold, || read(self.coords.cast(), "COORDS"))?;
            if !(law.is_logarithmic() || code_aster || turns(self.drot))
                && let Some(tuned) = law.lanes::<D, N>()
                && let Some(end) = tuned.update(&start, Flow::Allowed)
            {
                self.write(law, &start, &end);
                return Ok(());
            }
            self.update_in_full::<L, D, N>(law, start, code_aster)
        }
    }

    #[inline(never)]
    unsafe fn update_in_full<'a, L: Plugin<'a>, const D: usize, const N: usize>(
        &self,
        law: &L,
        mut start: Increment<f64, N>,
        code_aster: bool,
    ) -> Result<(), Error> {
        // code_aster asks for the tangent with a zero increment on its live state, and with
        // shear stresses √2 too large, which would pass for a reason to burst.
        let tangent_only = code_aster && start.strain == [0.0; N];
        let flow = if tangent_only { Flow::Forbidden } else { Flow::Allowed };
        // SAFETY: as for `update`.
        unsafe {
            let mut memory = law.recall(|i| self.statev.add(i).read_unaligned());
            let end = if law.is_logarithmic() {
                let gradients = self.gradients.read::<D, N>(&mut start)?;
                deform::<L, D, N>(
                    law,
                    gradients.each_ref(),
                    &start.state,
                    &mut memory,
                    Measure::Cauchy,
                    flow,
                )?
            } else {
                if !code_aster
                    && turns(self.drot)
                    && let Some(rotation) = rotation(self.drot)
                {
                    start.state.rotate(&rotation);
                    law.rotate(&mut memory, &rotation);
                }
                law.advance::<D, N>(&start, &mut memory, flow)?
            };
            if tangent_only {
                self.outputs().write_tangent(end.tangent);
                self.write_energies();
            } else {
                law.remembered(&memory)
                    .for_each(|(i, value)| self.statev.add(i).write_unaligned(value));
                self.write(law, &start, &end);
            }
        }
        Ok(())
    }

    #[inline(always)]
    unsafe fn write<const N: usize>(
        &self,
        law: &impl Law,
        start: &Increment<f64, N>,
        end: &End<N>,
    ) {
        let (point, threshold) = (self.outputs(), law.threshold().at(&start.state));
        // SAFETY: as for `update`.
        unsafe {
            let (coarse_run, warn) = point.resolution(start, threshold, end.state.dp > 0.0);
            point.write(end.stress, &end.state, coarse_run, true);
            point.write_tangent(end.tangent);
            self.write_energies();
            if warn {
                resolution::warn(start.strain, threshold, Place::read(self.noel, self.npt));
            }
        }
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

    #[cold]
    unsafe fn refuse(&self, error: &Error) {
        // SAFETY: the caller's contract. An implausible NTENS says nothing about DDSDDE's size,
        // so then only its first entry is written.
        unsafe {
            report::error(error, Place::read(self.noel, self.npt));
            boundary::ask_for_cutback(self.pnewdt);
            let components = match read(self.ntens, "NTENS") {
                Ok(n @ 1..=6) => n as usize,
                Ok(7..) => 1,
                _ => 0,
            };
            boundary::poison(self.ddsdde, components * components);
            // Kratos passes no PNEWDT, and would take an unchanged stress for equilibrium.
            if self.pnewdt.is_null() {
                boundary::poison(self.stress, components);
            }
            boundary::poison(self.sse, 1);
            boundary::poison(self.spd, 1);
        }
    }
}

/// Whether DROT may turn anything: a rotation with zeros below the diagonal is the identity, or
/// a half turn, which no increment makes.
#[inline(always)]
unsafe fn turns(drot: *const f64) -> bool {
    // SAFETY: null or nine values, by the caller's contract.
    unsafe { read(drot.cast::<[u64; 9]>(), "DROT") }.is_ok_and(|r| (r[1] | r[2] | r[5]) << 1 != 0)
}

/// Hosts without large rotations may leave DROT unset, so anything but a rotation is ignored.
#[inline(never)]
unsafe fn rotation(drot: *const f64) -> Option<Matrix3<f64>> {
    // SAFETY: `turns` found it not null.
    let rotation = Matrix3::from(unsafe { drot.cast::<[[f64; 3]; 3]>().read_unaligned() });
    (rotation.iter().all(|entry| entry.abs() < 2.0) && rotation.is_orthogonal(1e-5))
        .then_some(rotation)
}
