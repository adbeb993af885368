//! A crystal's elastic increments, and its bursts on one system with linear hardening.
//!
//! It resolves the stress in the crystal's frame, where the Schmid tensors are constants.

use super::degrees::sines_and_cosines;
use super::real::checksum;
use crate::model::crystal::burst::{TIE, margin};
use crate::model::crystal::cubic::Cubic;
use crate::model::crystal::lattice::Lattice;
use crate::model::crystal::orientation::from_sines_and_cosines;
use crate::model::increment::{End, Flow, Increment};
use crate::model::tensor::PAIRS;
use crate::{Crystal, Slips};
use std::array::from_fn;

type Six = [f64; 6];
type Axes = [[f64; 3]; 3];

/// The fields of [`Slips`] for `S` systems, wherever they are stored.
pub struct Variables<'a, const S: usize> {
    pub total: &'a mut [f64; S],
    pub last: &'a mut [f64; S],
    pub hardening: &'a mut [f64; S],
    pub angles: [f64; 3],
    pub resumes: f64,
}

impl<'a, const S: usize> Variables<'a, S> {
    #[inline(always)]
    fn of(slips: &'a mut Slips) -> Option<Self> {
        Some(Self {
            total: slips.total.first_chunk_mut()?,
            last: slips.last.first_chunk_mut()?,
            hardening: slips.hardening.first_chunk_mut()?,
            angles: slips.angles,
            resumes: slips.resumes,
        })
    }

    /// Not finite if any is not.
    #[inline(always)]
    fn checksum(&self) -> f64 {
        let mut sums = [0.0; 4];
        for s in 0..S {
            sums[s % 4] += self.total[s] + self.last[s] + self.hardening[s];
        }
        (sums[0] + sums[2]) + (sums[1] + sums[3])
    }
}

/// Each component of each system's Schmid strain. Those of fcc serve bcc {110} too, since to swap
/// the plane and the direction changes nothing.
const SCHMID: [[f64; 24]; 6] = {
    let mut table = [[0.0; 24]; 6];
    let mut entry = 0;
    while entry < 6 * 24 {
        let (component, s) = (entry / 24, entry % 24);
        let (system, (i, j)) = (Lattice::BccWith112.system(s), PAIRS[component]);
        let (n, d) = (system.plane, system.direction);
        let product = if i == j { n[i] * d[i] } else { n[i] * d[j] + n[j] * d[i] };
        // 1/√6 and 1/√18
        let unit = if s < 12 { 0.408_248_290_463_863 } else { 0.235_702_260_395_515_84 };
        table[component][s] = product as f64 * unit;
        entry += 1;
    }
    table
};

#[inline(never)]
pub fn update(
    crystal: &Crystal,
    start: &Increment<f64, 6>,
    slips: &mut Slips,
    flow: Flow,
) -> Option<End<6>> {
    match crystal.lattice.count() {
        12 => inlined::<12>(crystal, start, Variables::of(slips)?, flow),
        _ => inlined::<24>(crystal, start, Variables::of(slips)?, flow),
    }
}

/// `own` changes only if it succeeds.
#[inline(always)]
pub fn inlined<const S: usize>(
    crystal: &Crystal,
    start: &Increment<f64, 6>,
    own: Variables<S>,
    flow: Flow,
) -> Option<End<6>> {
    let axes = axes(crystal, own.angles)?;
    let mut tangent = stiffness(crystal, &axes);
    let trial = add(start.stress, &combined(&tangent, &start.strain), 1.0);
    let mut local = in_crystal(&axes, &trial);

    let (least, a) = (crystal.threshold.at(&start.state), crystal.slip_stiffness());
    let largest = trial.iter().fold(0.0, |most, part| larger(part.abs(), most));
    // Each system's excess over its lower surface if it is past the upper, or else 0.
    let past = |is_first: bool, local: &Six, hardening: &[f64; S]| -> [f64; S] {
        from_fn(|s| {
            let strength = crystal.strength + hardening[s];
            let excess = resolved(local, s).abs() - strength;
            if excess >= a * least + margin(is_first, strength, largest) { excess } else { 0.0 }
        })
    };
    let is_any = |excess: &[f64; S]| excess.iter().fold(0, |any, own| any | own.to_bits()) != 0;

    let (mut state, mut stress) = (start.state, trial);
    let is_drawn = crystal.threshold.field.is_none() || state.threshold >= f64::MIN_POSITIVE;
    let sum = checksum(&state) + own.checksum();
    let is_usual = (state.p >= 0.0) & (state.threshold >= 0.0) & is_drawn & (own.resumes == 0.0);
    let compliance = Cubic::compliance(crystal.moduli);
    (state.dp, state.elastic_energy) = (0.0, energy(&compliance, &local));
    if !(is_usual & (sum.abs() + state.elastic_energy < 1e100)) {
        return None;
    }
    let excess = past(true, &local, own.hardening);
    if !is_any(&excess) || flow == Flow::Forbidden {
        *own.last = [0.0; S];
        return Some(End { stress, state, tangent });
    }

    let farthest = excess.iter().fold(0.0, |most, &own| larger(own, most));
    let s = excess.iter().position(|&own| own > 0.0 && own >= farthest - TIE * largest)?;
    let (size, law) = (excess[s] / a, &crystal.hardening);
    let slip = size.copysign(resolved(&local, s));
    let Cubic { whole, axial, .. } = Cubic::stiffness(crystal.moduli);
    local = from_fn(|i| {
        local[i] - slip * SCHMID[i][s] * if i < 3 { whole + axial } else { 0.5 * whole }
    });
    let hardening: [f64; S] = from_fn(|t| {
        own.hardening[t] + law.modulus * law.felt(if t == s { size } else { 0.0 }, size)
    });
    let is_strong =
        own.hardening.iter().fold(true, |all, gain| all & (crystal.strength + gain > 0.0));
    if law.saturation > 0.0 || is_any(&past(false, &local, &hardening)) || !is_strong {
        return None;
    }

    let schmid = in_sample(&axes, &from_fn(|i| SCHMID[i][s]));
    let relaxation = combined(&tangent, &schmid);
    stress = add(trial, &relaxation, -slip);
    let scaled = relaxation.map(|part| part * a.recip());
    for j in 0..6 {
        tangent[j] = add(tangent[j], &scaled, -relaxation[j]);
    }
    let work: f64 = (0..6).map(|i| (start.stress[i] + stress[i]) * schmid[i]).sum();
    (state.p, state.dp, state.bursts) = (state.p + size, size, state.bursts + 1.0);
    state.plastic_strain = add(state.plastic_strain, &schmid, slip);
    state.dissipation += 0.5 * slip * work;
    state.elastic_energy = energy(&compliance, &local);
    (*own.last, *own.hardening) = (from_fn(|t| if t == s { slip } else { 0.0 }), hardening);
    own.total[s] += slip;
    Some(End { stress, state, tangent })
}

/// σ + C : ε
pub fn loaded(crystal: &Crystal, slips: &Slips, stress: &Six, strain: &Six) -> Option<Six> {
    Some(add(*stress, &combined(&stiffness(crystal, &axes(crystal, slips.angles)?), strain), 1.0))
}

#[inline(always)]
fn axes(crystal: &Crystal, own: [f64; 3]) -> Option<Axes> {
    let of = |angles| Some(from_sines_and_cosines(sines_and_cosines(angles)?));
    let mut axes = match (crystal.angles, own) {
        (angles, [0.0, 0.0, 0.0]) | ([0.0, 0.0, 0.0], angles) => of(angles)?,
        (outer, inner) => of(outer)? * of(inner)?,
    };
    if let Some(frame) = &crystal.frame {
        axes *= frame;
    }
    Some(axes.transpose().into())
}

#[inline(always)]
fn stiffness(crystal: &Crystal, axes: &Axes) -> [Six; 6] {
    let Cubic { volume, whole, axial } = Cubic::stiffness(crystal.moduli);
    let dyads: [Six; 3] = from_fn(|k| from_fn(|i| axes[k][PAIRS[i].0] * axes[k][PAIRS[i].1]));
    let mut columns = [[0.0; 6]; 6];
    for j in 0..6 {
        for i in 0..6 {
            let along =
                dyads[0][i] * dyads[0][j] + dyads[1][i] * dyads[1][j] + dyads[2][i] * dyads[2][j];
            let isotropic = match (i < 3 && j < 3, i == j) {
                (true, true) => volume + whole,
                (true, false) => volume,
                (false, true) => 0.5 * whole,
                (false, false) => -0.0,
            };
            columns[j][i] = axial * along + isotropic;
        }
    }
    columns
}

#[inline(always)]
fn in_crystal(axes: &Axes, t: &Six) -> Six {
    let traction = |[x, y, z]: [f64; 3]| {
        [
            t[0] * x + t[3] * y + t[4] * z,
            t[3] * x + t[1] * y + t[5] * z,
            t[4] * x + t[5] * y + t[2] * z,
        ]
    };
    let on: Axes = from_fn(|k| traction(axes[k]));
    from_fn(|c| {
        let (a, b) = (axes[PAIRS[c].0], on[PAIRS[c].1]);
        a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    })
}

/// Of a strain.
#[inline(always)]
fn in_sample(axes: &Axes, strain: &Six) -> Six {
    let tensor = from_fn(|i| if i < 3 { strain[i] } else { 0.5 * strain[i] });
    let turned = in_crystal(&from_fn(|i| from_fn(|j| axes[j][i])), &tensor);
    from_fn(|i| if i < 3 { turned[i] } else { 2.0 * turned[i] })
}

#[inline(always)]
fn resolved(t: &Six, s: usize) -> f64 {
    let term = |i: usize| SCHMID[i][s] * t[i];
    (term(0) + term(1) + term(2)) + (term(3) + term(4) + term(5))
}

/// From the stress in the crystal's frame.
#[inline(always)]
fn energy(&Cubic { volume, whole, axial }: &Cubic, t: &Six) -> f64 {
    let squares = |i: usize| t[i] * t[i] + t[i + 1] * t[i + 1] + t[i + 2] * t[i + 2];
    let trace = t[0] + t[1] + t[2];
    0.5 * (volume * trace * trace + (whole + axial) * squares(0)) + whole * squares(3)
}

#[inline(always)]
fn combined(columns: &[Six; 6], weights: &Six) -> Six {
    from_fn(|i| {
        let term = |j: usize| columns[j][i] * weights[j];
        (term(0) + term(1) + term(2)) + (term(3) + term(4) + term(5))
    })
}

#[inline(always)]
fn add(to: Six, other: &Six, times: f64) -> Six {
    from_fn(|i| to[i] + times * other[i])
}

#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
