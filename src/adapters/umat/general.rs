//! The answer to any call, for any law.

use super::call::Call;
use super::components::{Components, in_our_order};
use super::drot::{rotation, turns};
use super::point::COARSE_RUN;
use crate::adapters::boundary::{self, guard, present, read};
use crate::adapters::report::{self, Place};
use crate::deform::deform;
use crate::model::blocks::Switches;
use crate::model::increment::{Flow, Increment};
use crate::model::overshoot::Turn;
use crate::model::stress_state::specialise;
use crate::model::tensor::Tensor;
use crate::model::validation::check_components;
use crate::plugin::Plugin;
use crate::{Error, Measure, StressState};
use nalgebra::Matrix3;
use std::ptr::null;

/// AMITEX passes this, and never reads it back.
const AMITEX_PNEWDT: f64 = 1e12;

/// # Safety
/// For each method, the pointers must meet the contract of `tdp_umat`.
impl Call {
    #[inline(never)]
    pub(super) unsafe fn general<'a, L: Plugin<'a>>(&self) {
        // SAFETY: the caller's contract.
        unsafe {
            let result = guard(|| {
                let count = read(self.nprops, "NPROPS")?.into();
                let (law, switches) =
                    L::parse(boundary::constants(self.props, count, L::LEADING)?)?;
                let components = Components::of(self)?;
                check_components::<L>(components.stress_state.components())?;
                self.check_outputs(law.variables(COARSE_RUN + 1))?;
                present(self.dstran, "DSTRAN")?;
                if components.is_cast3m
                    || switches.code_aster
                    || switches.swapped_shears
                    || law.is_logarithmic()
                {
                    return self.translated(law, switches, components);
                }
                self.in_stress_state(&law, switches, components.stress_state)
            });
            if let Err(error) = result {
                self.refuse(&error);
            }
        }
    }

    /// For a host whose DROT or components may differ from those of Abaqus.
    #[inline(never)]
    unsafe fn translated<'a, L: Plugin<'a>>(
        &self,
        mut law: L,
        switches: Switches,
        mut components: Components,
    ) -> Result<(), Error> {
        let mut call = *self;
        // SAFETY: as for `update`.
        unsafe {
            if switches.code_aster || components.is_cast3m {
                law = law.in_frame(|| local_axes(self.drot, switches))?;
                call.drot = null();
            }
            if switches.swapped_shears {
                components = components.with_swapped_shears();
            }
            if components.stress_state == StressState::PlaneStrain
                && law.is_logarithmic()
                && self.gradients.shear_in_13()
            {
                components = components.with_shear_in_13();
            }
            let answer =
                |call: &Self| call.in_stress_state(&law, switches, components.stress_state);
            match components.places {
                Some(at) => {
                    in_our_order(&call, (at, components.stress_state.components()), &answer)
                }
                None => answer(&call),
            }
        }
    }

    #[inline(always)]
    unsafe fn in_stress_state<'a, L: Plugin<'a>>(
        &self,
        law: &L,
        switches: Switches,
        stress_state: StressState,
    ) -> Result<(), Error> {
        // SAFETY: as for `update`.
        unsafe { specialise!(stress_state, <D, N> self.update::<L, D, N>(law, switches)) }
    }

    #[inline(never)]
    unsafe fn update<'a, L: Plugin<'a>, const D: usize, const N: usize>(
        &self,
        law: &L,
        switches: Switches,
    ) -> Result<(), Error> {
        // SAFETY: the caller's contract, with the sizes and pointers checked.
        unsafe {
            let mut start = self.outputs().start::<N>(self.dstran);
            law.threshold()
                .draw(&mut start.state.threshold, || read(self.coords.cast(), "COORDS"))?;
            if !(law.is_logarithmic() || switches.code_aster || turns(self.drot))
                && let Some(tuned) = law.lanes::<D, N>()
                && let Some(end) = tuned.update(&start, Flow::Allowed)
                && Turn::of::<D, N>(law, (&start.stress, &start.state), &end, Tensor::zeros)
                    .is_none()
            {
                self.write(law, &start, &end, true);
                return Ok(());
            }
            self.update_in_full::<L, D, N>(law, start, switches)
        }
    }

    #[inline(never)]
    unsafe fn update_in_full<'a, L: Plugin<'a>, const D: usize, const N: usize>(
        &self,
        law: &L,
        mut start: Increment<f64, N>,
        switches: Switches,
    ) -> Result<(), Error> {
        // code_aster asks for its prediction's tangent with a zero increment, and with shear
        // stresses √2 too large, which would pass for a reason to burst.
        let tangent_only = switches.code_aster && start.strain == [0.0; N];
        let flow = match (tangent_only, switches.exact_tangent) {
            (true, _) => Flow::Forbidden,
            (false, true) => Flow::Allowed,
            (false, false) => Flow::WithSecant,
        };
        // SAFETY: as for `update`.
        unsafe {
            let mut internal = law.read_internal(|i| self.statev.add(i).read_unaligned());
            let end = if law.is_logarithmic() {
                let gradients = self.gradients.read::<D, N>(&mut start)?;
                deform::<L, D, N>(
                    law,
                    gradients.each_ref(),
                    &start.state,
                    &mut internal,
                    Measure::Cauchy,
                    flow,
                )?
            } else {
                if turns(self.drot)
                    && let Some(rotation) = rotation(self.drot)
                {
                    start.state.rotate(&rotation);
                    law.rotate(&mut internal, &rotation);
                }
                law.advance::<D, N>(&start, &mut internal, flow)?
            };
            if tangent_only {
                self.outputs().write_tangent(end.tangent);
                self.write_energies();
            } else {
                law.internal_variables(&internal)
                    .for_each(|(i, value)| self.statev.add(i).write_unaligned(value));
                self.write(law, &start, &end, true);
            }
        }
        Ok(())
    }

    #[cold]
    pub(super) unsafe fn refuse(&self, error: &Error) {
        // SAFETY: the caller's contract. An implausible NTENS says nothing about DDSDDE's size,
        // so then only its first entry is written.
        unsafe {
            report::error(error, Place::read(self.noel, self.npt));
            // Kratos and AMITEX would take an unchanged stress for equilibrium.
            let is_amitex = Components::of(self).is_ok_and(|own| own.is_cast3m)
                && read(self.pnewdt, "PNEWDT") == Ok(AMITEX_PNEWDT);
            let reads_only_the_stress = self.pnewdt.is_null() || is_amitex;
            boundary::ask_for_cutback(self.pnewdt);
            let components = match read(self.ntens, "NTENS") {
                Ok(n @ 1..=6) => n as usize,
                Ok(7..) => 1,
                _ => 0,
            };
            boundary::fill_with_nan(self.ddsdde, components * components);
            if reads_only_the_stress {
                boundary::fill_with_nan(self.stress, components);
            }
            boundary::fill_with_nan(self.sse, 1);
            boundary::fill_with_nan(self.spd, 1);
        }
    }
}

/// As rows. code_aster gives global tensors, and the axes of `MASSIF` as the columns of DROT.
///
/// # Safety
/// `drot` is null, or holds nine values.
unsafe fn local_axes(drot: *const f64, switches: Switches) -> Result<Option<Matrix3<f64>>, Error> {
    // SAFETY: the caller's contract.
    match unsafe { rotation(drot) } {
        Some(_) if !switches.code_aster => Err(Error::Unsupported(
            "with Cast3M's NDI, a crystal takes no local frame (DROT); give its angles among the constants",
        )),
        frame => Ok(frame.map(|columns| columns.transpose())),
    }
}
