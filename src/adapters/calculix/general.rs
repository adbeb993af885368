//! The answer to any call, for any law.

use super::call::{Call, pack, tensor};
use super::frame::local_axes;
use super::iteration::{Control, CycleDetector};
use super::strain::Strains;
use crate::adapters::boundary::{self, guard, read};
use crate::adapters::report::{self, Place};
use crate::model::elasticity::Elastic;
use crate::model::increment::Increment;
use crate::model::tensor::{Strain, Tensor};
use crate::model::validation;
use crate::plugin::Plugin;
use crate::{Error, STATE_SIZE, State};
use nalgebra::Matrix6;

/// CalculiX 2.20 copies the constants into an array of this size, however many the deck gives.
const ROOM_IN_2_20: i64 = 21;

/// # Safety
/// For each method, the pointers are null or as CalculiX's `umat_user` has them.
impl Call {
    #[inline(never)]
    pub unsafe fn answer<'a, L: Plugin<'a>>(&self) {
        // SAFETY: the caller's contract.
        unsafe {
            let place = Place::read(self.iel, self.iint);
            if let Err(error) = guard(|| self.update(&self.law::<L>()?, place)) {
                report::error(&error, place);
                boundary::ask_for_cutback(self.pnewdt);
                if self.is_for_stress_only() {
                    boundary::fill_with_nan(self.stre, 6)
                } else {
                    boundary::fill_with_nan(self.stiff, 21)
                }
            }
        }
    }

    unsafe fn law<'a, L: Plugin<'a>>(&self) -> Result<L, Error> {
        let Self { elconloc, emec, emec0, beta, xokl, xkl, stre, stiff, pgauss, .. } = *self;
        // SAFETY: the caller's contract.
        unsafe {
            let count = self.constant_count()?;
            if count > ROOM_IN_2_20 {
                refuse_overflow(
                    elconloc,
                    count,
                    [emec, emec0, beta, xokl, xkl, stre, stiff, pgauss],
                )?;
            }
            let (law, _) = L::parse(boundary::constants(elconloc, count, L::LEADING)?)?;
            law.in_frame(|| local_axes(self.iorien, self.orab, pgauss))
        }
    }

    unsafe fn update<'a, L: Plugin<'a>>(&self, law: &L, place: Place) -> Result<(), Error> {
        // SAFETY: the caller's contract; each pointer is checked before use.
        unsafe {
            let (old, new) = self.variables(law.variables(STATE_SIZE + CycleDetector::SIZE))?;
            let mut state = State::from_array(read(old.cast(), "xstateini")?);
            let mut internal = law.read_internal(|i| old.add(i).read_unaligned());
            law.threshold().draw(&mut state.threshold, || read(self.pgauss.cast(), "pgauss"))?;

            let flow = self.flow()?;
            let strains = self.strains(law.is_logarithmic(), flow)?;
            let start = increment(law, state, &internal, &strains, &tensor(self.beta, "beta")?);
            if self.may_have_lost(&state)? {
                warn_if_state_was_lost(
                    &law.elasticity(&internal),
                    &start.stress.into(),
                    &tensor(self.stre, "stre")?,
                    place,
                );
            }
            let threshold = law.threshold().at(&state);
            let control = self.control(law, (old, new), flow, &strains.new, &state);
            let Control { blend, flow, .. } = control;
            // A call for output, after a rescue, must find the same answer again.
            if blend > 0.0 {
                law.resume(&mut internal, &law.read_internal(|i| new.add(i).read_unaligned()));
            }

            let end = law.advance::<3, 6>(&start, &mut internal, flow)?;
            let mut tangent = Matrix6::from(end.tangent);
            if blend > 0.0 {
                tangent += blend * (law.elasticity(&internal).stiffness() - tangent);
            }
            let (stress, tangent) = strains.for_calculix((end.stress.into(), tangent));
            validation::check_size(stress.sum() + tangent.sum())?;

            law.internal_variables(&internal)
                .for_each(|(i, value)| new.add(i).write_unaligned(value));
            self.write(new, &control, (stress.into(), end.state), &pack(&tangent.into()));
            self.warn_if_coarse(&control, &start.strain, threshold, &end.state);
        }
        Ok(())
    }
}

/// A call does not tell the host's version. But if another argument lies among the constants,
/// the host has copied them past the end of its array.
#[cold]
fn refuse_overflow(
    constants: *const f64,
    count: i64,
    others: [*const f64; 8],
) -> Result<(), Error> {
    let taken = constants..constants.wrapping_add(count as usize);
    if others.iter().any(|other| taken.contains(other)) {
        let (name, allowed) = ("the number of constants", "at most 21 in CalculiX 2.20; use 2.23");
        return Err(Error::Constant { name, value: count as f64, allowed });
    }
    Ok(())
}

/// The start stress is rebuilt from the total strain: in explicit dynamics the stress that
/// CalculiX passes in does not belong to `emec0`. `beta` is minus the initial stress.
fn increment<'a, L: Plugin<'a>>(
    law: &L,
    state: State,
    internal: &L::Internal,
    strains: &Strains,
    beta: &Tensor,
) -> Increment<f64, 6> {
    let (initial, elastic) =
        ((-beta).into(), (strains.old - Strain::from(state.plastic_strain)).into());
    let stress = law.loaded(internal, &initial, &elastic);
    Increment { strain: (strains.new - strains.old).into(), stress, state }
}

/// A point that stores no energy, yet whose stress is not the elastic one, has lost its history.
#[cold]
fn warn_if_state_was_lost(
    elasticity: &impl Elastic,
    expected: &Tensor,
    stress: &Tensor,
    place: Place,
) {
    let plastic_strain = elasticity.strain(&(expected - stress)).amax();
    if *stress != Tensor::zeros()
        && plastic_strain > 0.01 * elasticity.strain(stress).amax().max(1e-4)
    {
        let text = format_args!(
            "the state variables are zero, but the stress shows earlier plastic flow{place}. If this \
             is a restart, its results are wrong: CalculiX 2.20 saves the state only in a model \
             with a penalty contact pair"
        );
        report::warning("lost state", text);
    }
}
