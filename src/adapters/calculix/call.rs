//! The arguments of one call from CalculiX: how they are read, and written.

use super::iteration::{Control, CycleDetector};
use super::strain::Strains;
use crate::adapters::boundary::{self, present, read};
use crate::adapters::report::Place;
use crate::adapters::resolution;
use crate::model::increment::Flow;
use crate::model::law::Law;
use crate::model::tensor::{Strain, Tensor};
use crate::{Error, STATE_SIZE, State};
use nalgebra::Matrix3;

/// The value of `icmd` that asks for no stiffness: output, and explicit dynamics.
const STRESS_ONLY: i32 = 3;

/// The arguments that are used.
pub struct Call {
    pub iel: *const i32,
    pub iint: *const i32,
    pub kode: *const i32,
    pub elconloc: *const f64,
    pub emec: *const f64,
    pub emec0: *const f64,
    pub beta: *const f64,
    pub xokl: *const f64,
    pub xkl: *const f64,
    pub ttime: *const f64,
    pub icmd: *const i32,
    pub ielas: *const i32,
    pub mi: *const i32,
    pub nstate: *const i32,
    pub xstateini: *const f64,
    pub xstate: *mut f64,
    pub stre: *mut f64,
    pub stiff: *mut f64,
    pub iorien: *const i32,
    pub pgauss: *const f64,
    pub orab: *const f64,
    pub pnewdt: *mut f64,
}

/// # Safety
/// For each method, the pointers are null or as CalculiX's `umat_user` has them.
impl Call {
    #[inline(always)]
    pub(super) unsafe fn constant_count(&self) -> Result<i64, Error> {
        // SAFETY: the caller's contract.
        Ok(-100 - i64::from(unsafe { read(self.kode, "kode") }?))
    }

    #[inline(always)]
    pub(super) unsafe fn strains(&self, logarithmic: bool, flow: Flow) -> Result<Strains, Error> {
        // SAFETY: the caller's contract.
        unsafe {
            let given = [tensor(self.emec0, "emec0")?, tensor(self.emec, "emec")?];
            if !logarithmic {
                return Ok(Strains::small(given));
            }
            let gradient =
                |at: *const f64, name| read(at.cast::<[[f64; 3]; 3]>(), name).map(Matrix3::from);
            Strains::logarithmic(
                given,
                &[gradient(self.xokl, "xokl")?, gradient(self.xkl, "xkl")?],
                flow == Flow::Forbidden,
            )
        }
    }

    #[inline(always)]
    pub(super) unsafe fn is_for_stress_only(&self) -> bool {
        // SAFETY: the caller's contract.
        unsafe { read(self.icmd, "icmd") == Ok(STRESS_ONLY) }
    }

    /// The point's old and new state variables. It checks the other outputs too.
    #[inline(always)]
    pub(super) unsafe fn variables(&self, needed: usize) -> Result<(*const f64, *mut f64), Error> {
        // SAFETY: the caller's contract.
        unsafe {
            let variables = read(self.nstate, "nstate_")?;
            boundary::enough_state(variables, needed)?;
            let offset = state_offset(
                read(self.iel, "iel")?,
                read(self.iint, "iint")?,
                read(self.mi, "mi")?,
                variables,
            )?;
            present(self.icmd, "icmd")?;
            present(self.xstateini, "xstateini")?;
            present(self.xstate, "xstate")?;
            present(self.stre, "stre")?;
            if !self.is_for_stress_only() {
                present(self.stiff, "stiff")?;
            }
            Ok((self.xstateini.add(offset), self.xstate.add(offset)))
        }
    }

    #[inline(always)]
    pub(super) unsafe fn flow(&self) -> Result<Flow, Error> {
        // SAFETY: the caller's contract.
        let is_elastic = unsafe { read(self.ielas, "ielas") }? == 1;
        Ok(if is_elastic { Flow::Forbidden } else { Flow::Allowed })
    }

    #[inline(always)]
    pub(super) unsafe fn may_have_lost(&self, state: &State) -> Result<bool, Error> {
        // SAFETY: the caller's contract.
        Ok(state.elastic_energy == 0.0 && unsafe { read(self.ttime, "ttime") }? > 0.0)
    }

    /// `strain` is the total at the end, and `state` that of the start.
    #[inline(always)]
    pub(super) unsafe fn control<L: Law>(
        &self,
        law: &L,
        (old, new): (*const f64, *mut f64),
        asked: Flow,
        strain: &Strain,
        state: &State,
    ) -> Control {
        // SAFETY: the caller's contract; the state is that which `variables` gave.
        unsafe {
            let detector_at = |state: *const f64| {
                CycleDetector::from_array(
                    state.add(STATE_SIZE).cast::<[f64; CycleDetector::SIZE]>().read_unaligned(),
                )
            };
            let elastic_strain = (!self.is_for_stress_only())
                .then(|| (strain - Strain::from(state.plastic_strain)).into());
            let threshold = law.threshold().at(state);
            Control::new::<L>(
                [detector_at(old), detector_at(new)],
                asked,
                threshold,
                elastic_strain,
            )
        }
    }

    /// All but the law's internal variables.
    #[inline(always)]
    pub(super) unsafe fn write(
        &self,
        new: *mut f64,
        control: &Control,
        (stress, state): ([f64; 6], State),
        stiffness: &[f64; 21],
    ) {
        // SAFETY: the caller's contract; `variables` has checked the pointers.
        unsafe {
            self.stre.cast::<[f64; 6]>().write_unaligned(stress);
            new.cast::<[f64; STATE_SIZE]>().write_unaligned(state.to_array());
            if !self.is_for_stress_only() {
                let detector = control.detector.to_array();
                new.add(STATE_SIZE).cast::<[f64; CycleDetector::SIZE]>().write_unaligned(detector);
                self.stiff.cast::<[f64; 21]>().write_unaligned(*stiffness);
            }
        }
    }

    #[inline(always)]
    pub(super) unsafe fn warn_if_coarse(
        &self,
        control: &Control,
        strain: &[f64; 6],
        threshold: f64,
        end: &State,
    ) {
        if control.is_second && end.dp > 0.0 && resolution::is_coarse(strain, threshold) {
            // SAFETY: the caller's contract.
            resolution::warn(*strain, threshold, unsafe { Place::read(self.iel, self.iint) });
        }
    }
}

/// # Safety
/// `at` is null or holds six values.
#[inline(always)]
pub(super) unsafe fn tensor(at: *const f64, name: &'static str) -> Result<Tensor, Error> {
    // SAFETY: the caller's contract.
    unsafe { read(at.cast::<[f64; 6]>(), name) }.map(Tensor::from)
}

/// Where a point's variables start in `xstate(nstate_, mi(1), *)`.
#[inline(always)]
fn state_offset(element: i32, point: i32, points: i32, variables: i32) -> Result<usize, Error> {
    let fault =
        |name, value: i32, allowed| Err(Error::Argument { name, value: value.into(), allowed });
    if element < 1 {
        return fault("the element number", element, "1 or more");
    }
    if !(1..=points).contains(&point) {
        return fault("the integration point", point, "from 1 to mi(1)");
    }
    Ok(((element - 1) as usize * points as usize + (point - 1) as usize) * variables as usize)
}

/// The symmetric part's upper triangle, by columns.
#[inline(always)]
pub(super) fn pack(columns: &[[f64; 6]; 6]) -> [f64; 21] {
    let mut packed = [0.0; 21];
    for j in 0..6 {
        for i in 0..=j {
            packed[j * (j + 1) / 2 + i] = 0.5 * (columns[j][i] + columns[i][j]);
        }
    }
    packed
}
