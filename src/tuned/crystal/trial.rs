//! The elastic trial, and whether it is the end of the increment.

use super::four::Four;
use super::grain::{Grain, Packed};
use super::systems::{Each, Stored};
use crate::model::increment::Increment;
use crate::{Crystal, Slips, State};

/// [`Slips`] for 4 `G` systems, as a host stores them.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct StoredSlips<const G: usize> {
    pub total: Stored<G>,
    pub last: Stored<G>,
    pub hardening: Stored<G>,
    pub angles: [f64; 3],
    pub resumes: f64,
}

impl<const G: usize> StoredSlips<G> {
    #[inline(always)]
    pub fn of(slips: &Slips) -> Option<Self> {
        Some(Self {
            total: *slips.total.as_chunks().0.first_chunk()?,
            last: *slips.last.as_chunks().0.first_chunk()?,
            hardening: *slips.hardening.as_chunks().0.first_chunk()?,
            angles: slips.angles,
            resumes: slips.resumes,
        })
    }

    #[inline(always)]
    pub fn copy_to(&self, slips: &mut Slips) {
        slips.total[..4 * G].copy_from_slice(self.total.as_flattened());
        slips.last[..4 * G].copy_from_slice(self.last.as_flattened());
        slips.hardening[..4 * G].copy_from_slice(self.hardening.as_flattened());
    }
}

#[derive(Clone, Copy)]
pub struct Trial<Q, const G: usize> {
    pub grain: Grain<Q>,
    pub stress: Packed<Q>,
    pub resolved: Each<Q, G>,
    /// As an elastic increment leaves it.
    pub state: State,
    /// It leaves out the margin and a preset Γ, so the search has the last word.
    pub may_burst: bool,
}

impl<Q: Four, const G: usize> Trial<Q, G> {
    /// `None` for a point that is unusual, or wrong.
    #[inline(always)]
    pub fn new(
        crystal: &Crystal,
        grain: Grain<Q>,
        start: &Increment<f64, 6>,
        stored: &StoredSlips<G>,
    ) -> Option<Self> {
        let (stress, local) = grain.loaded(crystal.moduli, &start.stress, &start.strain);
        let energies = local.energies(crystal.moduli);
        let state = State { dp: 0.0, elastic_energy: energies.sum(), ..start.state };

        let hardening = Each::<Q, G>::of(stored.hardening.as_flattened());
        let slips = Each::of(stored.total.as_flattened()).add(Each::of(stored.last.as_flattened()));
        let sums = slips.add(hardening).sums() + Each::<Q, 3>::of(&start.state.to_array()).sums();
        let size = sums.abs() + energies;
        let is_drawn = crystal.threshold.field.is_none() || state.threshold >= f64::MIN_POSITIVE;
        let is_usual =
            state.p >= 0.0 && state.threshold >= 0.0 && is_drawn && stored.resumes == 0.0;
        (is_usual && Q::splat(1e100).at_least(size) == 0b1111).then_some(())?;

        let resolved = local.resolved();
        let upper = crystal.crss + crystal.gap(&state);
        let may_burst = resolved.abs().sub(hardening).largest().at_least(Q::splat(upper)) != 0;
        Some(Self { grain, stress, resolved, state, may_burst })
    }
}
