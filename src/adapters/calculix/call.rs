//! One call from CalculiX, for any law.

use super::frame::local_axes;
use super::iteration::Watch;
use super::strain::Strains;
use crate::adapters::boundary::{self, guard, present, read};
use crate::adapters::report::{self, Place};
use crate::adapters::resolution;
use crate::model::elasticity::Elastic;
use crate::model::increment::{Flow, Increment};
use crate::model::tensor::{Strain, Tensor};
use crate::model::validation;
use crate::plugin::Plugin;
use crate::{Error, STATE_SIZE, State};
use nalgebra::{Matrix3, Matrix6};

/// The value of `icmd` that asks for no stiffness: output, and explicit dynamics.
const STRESS_ONLY: i32 = 3;

/// CalculiX 2.20 copies the constants into an array of this size, however many the deck gives.
const ROOM_IN_2_20: i64 = 21;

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
    pub unsafe fn answer<'a, L: Plugin<'a>>(&self) {
        // SAFETY: the caller's contract.
        unsafe {
            let place = Place::read(self.iel, self.iint);
            let stress_only = read(self.icmd, "icmd") == Ok(STRESS_ONLY);
            if let Err(error) = guard(|| self.update(&self.law::<L>()?, stress_only, place)) {
                report::error(&error, place);
                boundary::ask_for_cutback(self.pnewdt);
                if stress_only {
                    boundary::poison(self.stre, 6)
                } else {
                    boundary::poison(self.stiff, 21)
                }
            }
        }
    }

    unsafe fn law<'a, L: Plugin<'a>>(&self) -> Result<L, Error> {
        let Self { kode, elconloc, emec, emec0, beta, xokl, xkl, stre, stiff, pgauss, .. } = *self;
        // SAFETY: the caller's contract.
        unsafe {
            let count = -100 - i64::from(read(kode, "kode")?);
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

    unsafe fn strains(&self, logarithmic: bool, flow: Flow) -> Result<Strains, Error> {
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

    unsafe fn update<'a, L: Plugin<'a>>(
        &self,
        law: &L,
        stress_only: bool,
        place: Place,
    ) -> Result<(), Error> {
        // SAFETY: the caller's contract; each pointer is checked before use.
        unsafe {
            let variables = read(self.nstate, "nstate_")?;
            boundary::enough_state(variables, law.variables(STATE_SIZE + Watch::SIZE))?;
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
            let (old, new) = (self.xstateini.add(offset), self.xstate.add(offset));
            let mut state = State::from_array(read(old.cast(), "xstateini")?);
            let mut memory = law.recall(|i| old.add(i).read_unaligned());
            law.threshold().draw(&mut state.threshold, || read(self.pgauss.cast(), "pgauss"))?;

            let mut flow =
                if read(self.ielas, "ielas")? == 1 { Flow::Forbidden } else { Flow::Allowed };
            let strains = self.strains(law.is_logarithmic(), flow)?;
            let start = increment(law, state, &memory, &strains, &tensor(self.beta, "beta")?);
            if state.elastic_energy == 0.0 && read(self.ttime, "ttime")? > 0.0 {
                warn_if_state_was_lost(
                    &law.elasticity(&memory),
                    &start.stress.into(),
                    &tensor(self.stre, "stre")?,
                    place,
                );
            }
            let threshold = law.threshold().at(&state);
            let watch_at = |state: *const f64| {
                read(state.add(STATE_SIZE).cast(), "xstate").map(Watch::from_array)
            };
            let mut watch = watch_at(new)?;
            let (watch_at_start, mut at_elastic_solution) = (watch_at(old)?, false);
            if !stress_only {
                present(self.stiff, "stiff")?;
                // Classical plasticity has one solution, and is better off with the predictor.
                if threshold > 0.0 {
                    let elastic_strain = strains.new - Strain::from(state.plastic_strain);
                    let call = watch.observe(&watch_at_start, &elastic_strain.into());
                    if call == 1.0 {
                        flow = Flow::Forbidden;
                    }
                    at_elastic_solution = call == 2.0;
                }
            }
            // A call for output, after a rescue, must find the same answer again.
            let blend = watch.blend(&watch_at_start);
            if blend > 0.0 {
                law.resume(&mut memory, &law.recall(|i| new.add(i).read_unaligned()));
            }

            let end = law.advance::<3, 6>(&start, &mut memory, flow)?;
            if at_elastic_solution
                && end.state.dp > 0.0
                && resolution::is_coarse(&start.strain, threshold)
            {
                resolution::warn(start.strain, threshold, place);
            }
            let mut tangent = Matrix6::from(end.tangent);
            if blend > 0.0 {
                tangent += blend * (law.elasticity(&memory).stiffness() - tangent);
            }
            let (stress, tangent) = strains.for_calculix((end.stress.into(), tangent));
            validation::check_size(stress.sum() + tangent.sum())?;

            self.stre.cast::<[f64; 6]>().write_unaligned(stress.into());
            new.cast::<[f64; STATE_SIZE]>().write_unaligned(end.state.to_array());
            law.remembered(&memory).for_each(|(i, value)| new.add(i).write_unaligned(value));
            if !stress_only {
                new.add(STATE_SIZE).cast::<[f64; Watch::SIZE]>().write_unaligned(watch.to_array());
                self.stiff.cast::<[f64; 21]>().write_unaligned(pack(&tangent));
            }
        }
        Ok(())
    }
}

/// # Safety
/// `at` is null or holds six values.
unsafe fn tensor(at: *const f64, name: &'static str) -> Result<Tensor, Error> {
    // SAFETY: the caller's contract.
    unsafe { read(at.cast::<[f64; 6]>(), name) }.map(Tensor::from)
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

/// Where a point's variables start in `xstate(nstate_, mi(1), *)`.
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

/// The start stress is rebuilt from the total strain: in explicit dynamics the stress that
/// CalculiX passes in does not belong to `emec0`. `beta` is minus the initial stress.
fn increment<'a, L: Plugin<'a>>(
    law: &L,
    state: State,
    memory: &L::Memory,
    strains: &Strains,
    beta: &Tensor,
) -> Increment<f64, 6> {
    let (initial, elastic) =
        ((-beta).into(), (strains.old - Strain::from(state.plastic_strain)).into());
    let stress = law.loaded(memory, &initial, &elastic);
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

/// The symmetric part's upper triangle, by columns.
fn pack(tangent: &Matrix6<f64>) -> [f64; 21] {
    let mut packed = [0.0; 21];
    for j in 0..6 {
        for i in 0..=j {
            packed[j * (j + 1) / 2 + i] = 0.5 * (tangent[(i, j)] + tangent[(j, i)]);
        }
    }
    packed
}
