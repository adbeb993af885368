//! From the slips that the search finds to the end of the increment.

use super::four::Four;
use super::grain::{Packed, Six};
use super::search::{MOST_ACTIVE, Search};
use super::systems::Each;
use super::trial::{StoredSlips, Trial};
use crate::model::crystal::cubic::Cubic;
use crate::model::crystal::lattice::SCHMID;
use crate::{Crystal, State};

/// `stored` and the elastic `tangent` change only if it succeeds.
#[inline(always)]
pub fn end<Q: Four, const G: usize>(
    crystal: &Crystal,
    before: &Six,
    trial: &Trial<Q, G>,
    stored: &mut StoredSlips<G>,
    tangent: &mut [Six; 6],
) -> Option<(Six, State)> {
    let (zero, hardening) = (Each::<Q, G>::all(0.0), Each::of(stored.hardening.as_flattened()));
    let (crss, mut largest) = (hardening.add(Each::all(crystal.crss)), 0.0);
    for part in trial.stress.six() {
        largest = if part.abs() > largest { part.abs() } else { largest };
    }
    let is_unhardened = zero.at_least(hardening.abs()).count_ones() as usize == 4 * G;
    let is_preset = trial.state.p > 0.0 && is_unhardened && crystal.hardening.first() > 0.0;
    (zero.at_least(crss) == 0 && !is_preset && !crystal.least_energy).then_some(())?;
    let least = crystal.threshold.at(&trial.state);
    let mut search = Search::new(crystal, [trial.resolved, crss], least, largest);
    let slope = search.run(trial.state.p)?;

    let (basis, nothing) = (trial.grain.basis(), Packed::<Q>::new(&[0.0; 6]));
    let Cubic { whole, axial, .. } = Cubic::stiffness(crystal.moduli);
    let (mut stiff_basis, mut local_strain) = (basis, nothing);
    for i in 0..6 {
        let modulus = if i < 3 { whole + axial } else { 0.5 * whole };
        stiff_basis[i] = Packed::new(&basis[i]).times(Q::splat(modulus)).six();
    }
    let (slips, mut stress) = (search.sizes.mul(search.signs).add(zero), trial.stress);
    let mut relaxations = [nothing; MOST_ACTIVE];
    for (relaxation, on) in relaxations.iter_mut().zip(search.active()) {
        let (unit, slip) =
            (nothing.plus_all(&SCHMID[on.system], &stiff_basis), Q::splat(slips.at(on.system)));
        *relaxation = unit.times(Q::splat(search.signs.at(on.system)));
        stress = stress.minus(slip, unit);
        local_strain = local_strain.plus(slip, Packed::new(&SCHMID[on.system]));
    }
    subtract_plastic_correction(tangent, &search, &relaxations, slope);

    let (mut state, mut plastic, total) = (trial.state, local_strain.six(), search.sizes.sum());
    for i in 3..6 {
        plastic[i] *= 0.5;
    }
    let (plastic, end) = (nothing.plus_all(&plastic, &basis).six(), stress.six());
    let mut work = 0.0;
    for i in 0..6 {
        let strain = if i < 3 { plastic[i] } else { 2.0 * plastic[i] };
        work += (before[i] + end[i]) * strain;
        state.plastic_strain[i] += strain;
    }
    (state.p, state.dp) = (state.p + total, total);
    state.bursts += f64::from(total > 0.0);
    state.dissipation += 0.5 * work;
    state.elastic_energy = trial.grain.local(stress).energies(crystal.moduli).sum();
    stored.total = Each::of(stored.total.as_flattened()).add(slips).stored();
    stored.hardening = hardening.plus(Each::all(search.h), search.hardening_slip()).stored();
    stored.last = slips.stored();
    Some((end, state))
}

/// Takes away B J⁻¹ Bᵀ, as the plain law defines it. `slope` is that of the mean h.
#[inline(always)]
fn subtract_plastic_correction<Q: Four, const G: usize>(
    tangent: &mut [Six; 6],
    search: &Search<Q, G>,
    relaxations: &[Packed<Q>; MOST_ACTIVE],
    slope: f64,
) {
    let nothing = Packed::<Q>::new(&[0.0; 6]);
    let (mut columns, mut all) = ([nothing; 6], nothing);
    for j in 0..6 {
        columns[j] = Packed::new(&tangent[j]);
    }
    for (relaxation, on) in relaxations.iter().zip(search.active()) {
        let rates = combined(search, relaxations, on.inverse);
        for j in 0..6 {
            columns[j] = columns[j].minus(rates.component(j), *relaxation);
        }
        all = all.plus(Q::splat(1.0), rates);
    }
    if slope != 0.0 {
        let w = search.solve(search.hardening_slip().mul(Each::all(slope)));
        let regained = combined(search, relaxations, w).times(Q::splat((1.0 + w.sum()).recip()));
        for j in 0..6 {
            columns[j] = columns[j].plus(all.component(j), regained);
        }
    }
    for j in 0..6 {
        tangent[j] = columns[j].six();
    }
}

/// B x
#[inline(always)]
fn combined<Q: Four, const G: usize>(
    search: &Search<Q, G>,
    relaxations: &[Packed<Q>; MOST_ACTIVE],
    x: Each<Q, G>,
) -> Packed<Q> {
    let (mut sum, x) = (Packed::new(&[0.0; 6]), x.stored());
    for (relaxation, on) in relaxations.iter().zip(search.active()) {
        sum = sum.plus(Q::splat(x.as_flattened()[on.system]), *relaxation);
    }
    sum
}
