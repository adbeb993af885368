//! The arguments of one UMAT call.

use super::gradient::Gradients;
use super::point::Outputs;
use crate::Error;
use crate::adapters::boundary::{self, present, read, write_optional};
use crate::adapters::report::Place;
use crate::adapters::resolution;
use crate::model::increment::{End, Increment};
use crate::model::law::Law;
use crate::model::state::{DISSIPATION, ELASTIC_ENERGY};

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

/// # Safety
/// For each method, the pointers must meet the contract of `tdp_umat`.
impl Call {
    #[inline(always)]
    pub(super) fn outputs(&self) -> Outputs {
        Outputs { stress: self.stress, statev: self.statev, ddsdde: self.ddsdde }
    }

    #[inline(always)]
    pub(super) unsafe fn check_outputs(&self, variables: usize) -> Result<(), Error> {
        present(self.stress, "STRESS")?;
        present(self.ddsdde, "DDSDDE")?;
        // SAFETY: the caller's contract.
        boundary::enough_state(unsafe { read(self.nstatv, "NSTATV") }?, variables)?;
        present(self.statev, "STATEV")
    }

    /// All but the law's internal variables. Unless asked for the `whole_state`, it writes only what
    /// an elastic increment changes.
    #[inline(always)]
    pub(super) unsafe fn write<const N: usize>(
        &self,
        law: &impl Law,
        start: &Increment<f64, N>,
        end: &End<N>,
        whole_state: bool,
    ) {
        let (point, threshold) = (self.outputs(), law.threshold().at(&start.state));
        // SAFETY: the caller's contract, with the outputs checked.
        unsafe {
            let (coarse_run, warn) = point.resolution(start, threshold, end.state.dp > 0.0);
            point.write(end.stress, &end.state, coarse_run, whole_state);
            point.write_tangent(end.tangent);
            self.write_energies();
            if warn {
                resolution::warn(start.strain, threshold, Place::read(self.noel, self.npt));
            }
        }
    }

    /// Totals from the state, because some hosts pass zero or garbage as start values.
    #[inline(always)]
    pub(super) unsafe fn write_energies(&self) {
        // SAFETY: the caller's contract; the state is that of the increment's end.
        unsafe {
            write_optional(self.sse, self.statev.add(ELASTIC_ENERGY).read_unaligned());
            write_optional(self.spd, self.statev.add(DISSIPATION).read_unaligned());
        }
    }
}
