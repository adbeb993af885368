//! The commonest calls of a crystal, with everything else compiled out.

use super::call::{Call, pack, tensor};
use super::frame::local_axes;
use crate::adapters::boundary::{self, guard, read};
use crate::model::increment::{Flow, Increment};
use crate::model::law::{FIRST_OWN, Law};
use crate::model::tensor::Strain;
use crate::plugin::Plugin;
use crate::tuned::crystal::{Four, Grain, Own, Trial, Work, burst, on_this_processor, usual};
use crate::{Crystal, STATE_SIZE, State};

impl Call {
    /// # Safety
    /// As for [`Call::answer`].
    #[inline(always)]
    pub unsafe fn answer_for_a_crystal(&self) {
        // SAFETY: the caller's contract.
        unsafe {
            let quick = || {
                Ok(match read(self.kode, "")? {
                    -111 => on_this_processor(Quick::<11>(self)),
                    -114 => on_this_processor(Quick::<14>(self)),
                    _ => None,
                })
            };
            if !matches!(guard(quick), Ok(Some(()))) {
                self.answer::<Crystal>();
            }
        }
    }
}

/// A call with `K` constants, which meets the contract of [`Call::answer`]. It writes nothing
/// unless it succeeds.
struct Quick<'a, const K: usize>(&'a Call);

impl<const K: usize> Work for Quick<'_, K> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<Q: Four>(self) -> Option<()> {
        // SAFETY: the contract of `Quick`.
        unsafe { attempt::<Q, K, false>(self.0) }
    }
}

/// A burst starts again, so that an elastic call keeps nothing for it.
#[inline(always)]
unsafe fn attempt<Q: Four, const K: usize, const BURSTS: bool>(call: &Call) -> Option<()> {
    // SAFETY: the contract of `Quick`.
    unsafe {
        let constants = boundary::constants(call.elconloc, K as i64, Crystal::LEADING).ok()?;
        let mut crystal = usual::<Q, K>(constants.first_chunk()?)?;
        crystal.frame = local_axes(call.iorien, call.orab, call.pgauss).ok()?;
        match crystal.lattice.count() {
            12 => update::<Q, K, 3, BURSTS>(call, &crystal),
            _ => update::<Q, K, 6, BURSTS>(call, &crystal),
        }
    }
}

#[inline(always)]
unsafe fn update<Q: Four, const K: usize, const G: usize, const BURSTS: bool>(
    call: &Call,
    crystal: &Crystal,
) -> Option<()> {
    // SAFETY: the contract of `Quick`; `variables` checks that there is room for the systems.
    unsafe {
        let (old, new) = call.variables(crystal.variables(STATE_SIZE)).ok()?;
        (old.is_aligned() && new.is_aligned()).then_some(())?;
        let (state, own) = (State::from_array(*old.cast()), old.add(FIRST_OWN).cast::<Own<G>>());
        let grain = Grain::<Q>::at(crystal, (*own).angles)?;
        let (flow, threshold) = (call.flow().ok()?, crystal.threshold.at(&state));
        let strains = call.strains(false, flow).ok()?;
        let steering = call.steer::<Crystal>((old, new), threshold, &strains.new, &state);
        if steering.blend > 0.0 || call.may_have_lost(&state).ok()? {
            return None;
        }

        let (initial, plastic) =
            ((-tensor(call.beta, "").ok()?).into(), Strain::from(state.plastic_strain));
        let whole = Increment { strain: (strains.new - plastic).into(), stress: initial, state };
        let trial = Trial::new(crystal, grain, &whole, &*own)?;
        if !BURSTS && trial.may_burst && flow == Flow::Allowed && !steering.is_first {
            return Q::apart(
                #[inline(always)]
                move || attempt::<Q, K, true>(call),
            );
        }
        let mut tangent = [[0.0; 6]; 6];
        grain.stiffness(crystal.moduli, &mut tangent);

        let new_own = new.add(FIRST_OWN).cast::<Own<G>>();
        if BURSTS {
            let (before, _) =
                grain.loaded(crystal.moduli, &initial, &(strains.old - plastic).into());
            let (strain, mut own) = ((strains.new - strains.old).into(), *own);
            let end = burst::end(crystal, &before.six(), &trial, &mut own, &mut tangent)?;
            *new_own = own;
            call.write(new, &steering, end, &pack(&tangent));
            call.warn_if_coarse(&steering, &strain, threshold, &end.1);
        } else {
            call.write(new, &steering, (trial.stress.six(), trial.state), &upper(&tangent));
            // In parts, which are short enough to be copied with no call.
            ((*new_own).total, (*new_own).last) = ((*own).total, [[0.0; 4]; G]);
            ((*new_own).hardening, (*new_own).angles) = ((*own).hardening, (*own).angles);
            (*new_own).resumes = 0.0;
        }
    }
    Some(())
}

/// Of a symmetric matrix, by columns.
#[inline(always)]
fn upper(columns: &[[f64; 6]; 6]) -> [f64; 21] {
    let mut packed = [0.0; 21];
    for j in 0..6 {
        // Each column's excess is overwritten by the next.
        packed[j * (j + 1) / 2..][..6].copy_from_slice(&columns[j]);
    }
    packed
}
