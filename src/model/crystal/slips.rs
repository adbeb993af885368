//! A crystal's internal variables, from state variable 17 on. Never change their order.

use super::lattice::MOST_SYSTEMS;

/// The state of a crystal's point, beyond its [`State`](crate::State). All zeros is virgin.
///
/// A host stores as many of each array as the lattice has systems.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Slips {
    /// Each system's slip γ, with its sign.
    pub total: [f64; MOST_SYSTEMS],
    /// The last increment's Δγ.
    pub last: [f64; MOST_SYSTEMS],
    /// The rise of each system's critical resolved shear stress.
    pub hardening: [f64; MOST_SYSTEMS],
    /// The point's own Bunge angles, in degrees. Those of the constants turn the crystal further.
    pub angles: [f64; 3],
    /// With 1, the search for the next slips starts from `last`. An increment leaves it at 0.
    pub resumes: f64,
}

impl Slips {
    /// How many variables a lattice of this many systems takes.
    #[inline(always)]
    pub(crate) const fn size(systems: usize) -> usize {
        3 * systems + 4
    }

    pub(crate) fn at_rest(&self) -> Self {
        Self { last: [0.0; MOST_SYSTEMS], resumes: 0.0, ..*self }
    }

    /// `variable` counts from the first of them.
    #[inline(always)]
    pub(crate) fn read(systems: usize, variable: impl Fn(usize) -> f64) -> Self {
        let mut slips = Self::default();
        for s in 0..systems.min(MOST_SYSTEMS) {
            slips.total[s] = variable(s);
            slips.last[s] = variable(systems + s);
            slips.hardening[s] = variable(2 * systems + s);
        }
        slips.angles =
            [variable(3 * systems), variable(3 * systems + 1), variable(3 * systems + 2)];
        slips.resumes = variable(3 * systems + 3);
        slips
    }

    /// Each after its place.
    #[inline(always)]
    pub(crate) fn values(&self, systems: usize) -> impl Iterator<Item = (usize, f64)> {
        fn from(first: usize, values: &[f64]) -> impl Iterator<Item = (usize, f64)> {
            values.iter().enumerate().map(move |(i, &value)| (first + i, value))
        }
        (from(0, &self.total[..systems]).chain(from(systems, &self.last[..systems])))
            .chain(from(2 * systems, &self.hardening[..systems]))
            .chain(from(3 * systems, &self.angles))
            .chain([(3 * systems + 3, self.resumes)])
    }
}
