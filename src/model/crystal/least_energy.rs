//! Of the slips that the rule allows, those of least energy.
//!
//! The search in `active_set.rs` ends in a local minimum, and a slight change of strain can send it to
//! another. If each of the two pushes the strain to the other's side, a structure has no equilibrium
//! there. Between minima of equal energy that cannot happen: each pulls the strain to its own side.

use super::active_set::TIE;
use super::cholesky::{Cholesky, Column, column};
use super::lattice::MOST_SYSTEMS;
use super::material::Crystal;
use super::rule::{Rule, Slipping};
use super::slips::Slips;
use crate::model::law::Response;
use crate::model::state::State;
use crate::model::tensor::Tensor;
use std::array::from_fn;

/// The systems that are farthest past their lower surfaces. This keeps the sets to 4,095.
const CANDIDATES: usize = 12;

/// Tries every set of up to one system more than was `found`. Returns the Δγ of the best, if that is another.
pub fn other_slips(
    crystal: &Crystal,
    trial: &Tensor,
    state: &State,
    before: &Slips,
    found: &Response<Slips>,
) -> Option<Column> {
    let [h, _] = crystal.hardening.mean(state.p, found.dp);
    let rule = Rule { h, ..Rule::new(crystal, (trial, &crystal.axes(before)), state, before) };
    let count = crystal.lattice.count();
    let resolved = column((0..count).map(|s| rule.resolved(s, &rule.trial)));
    let excess = |s: usize| resolved[s].abs() - crystal.crss - before.hardening[s];
    let mut systems: [usize; MOST_SYSTEMS] = from_fn(|s| s);
    systems[..count].sort_unstable_by(|&a, &b| excess(b).total_cmp(&excess(a)));
    systems[..CANDIDATES].sort_unstable();

    let signed: [Slipping; CANDIDATES] =
        from_fn(|i| rule.slipping(systems[i], resolved[systems[i]].signum()));
    let mut sets = Sets {
        matrix: from_fn(|i| from_fn(|j| rule.interaction(&signed[i], &signed[j]))),
        excess: from_fn(|i| excess(systems[i])),
        cost: 0.5 * crystal.gap(state) * rule.threshold,
        most: 1 + found.internal.last.iter().filter(|&&slip| slip != 0.0).count(),
        chosen: [0; CANDIDATES],
        factors: Cholesky::EMPTY,
        least: 0.0,
        sizes: [0.0; CANDIDATES],
    };
    sets.try_all(0, 0);

    let mut slips = [0.0; MOST_SYSTEMS];
    for (&s, size) in systems.iter().zip(sets.sizes) {
        slips[s] = size * resolved[s].signum();
    }
    let differs = slips.iter().zip(found.internal.last).any(|(&a, b)| (a == 0.0) != (b == 0.0));
    (differs && sets.least < 0.0).then_some(slips)
}

/// A set that slips by x, with A x = b, has the energy −½ b·x, and a cost for each of its systems.
struct Sets {
    /// A
    matrix: [[f64; CANDIDATES]; CANDIDATES],
    /// b
    excess: [f64; CANDIDATES],
    cost: f64,
    most: usize,
    chosen: [usize; CANDIDATES],
    factors: Cholesky,
    /// The energy of the best so far, and its |Δγ|.
    least: f64,
    sizes: [f64; CANDIDATES],
}

impl Sets {
    /// Those that add systems from `first` on to the `count` that are chosen.
    fn try_all(&mut self, count: usize, first: usize) {
        for system in first..CANDIDATES {
            self.chosen[count] = system;
            let (chosen, matrix) = (&self.chosen[..=count], &self.matrix);
            self.factors.truncate(count);
            // Dependent systems are no minimum, whatever is added to them.
            if self.factors.extend(count + 1, |i, j| matrix[chosen[i]][chosen[j]]).is_some() {
                continue;
            }
            let sizes = self.factors.solve(column(chosen.iter().map(|&s| self.excess[s])));
            let each = chosen.iter().zip(sizes);
            let energy: f64 =
                each.clone().map(|(&s, x)| self.cost - 0.5 * self.excess[s] * x).sum();
            if energy < self.least * (1.0 + TIE) && each.clone().all(|(_, x)| x > 0.0) {
                (self.least, self.sizes) = (energy, [0.0; CANDIDATES]);
                each.for_each(|(&s, x)| self.sizes[s] = x);
            }
            if count + 1 < self.most {
                self.try_all(count + 1, system + 1);
            }
        }
    }
}
