//! A crystal's elastic increments, and its bursts on one system.
//!
//! It resolves the stress in the crystal's frame, where the Schmid tensors are constants. Closures
//! would not inline into the code for wider vectors, so it has loops.

use super::axes::{self, Rows, times, transposed};
use super::four::{Four, Portable};
use crate::model::crystal::burst::{TIE, margin};
use crate::model::crystal::cubic::Cubic;
use crate::model::crystal::lattice;
use crate::model::increment::{End, Flow, Increment};
use crate::{Crystal, Slips, State};

type Six = [f64; 6];

const MOST_ITERATIONS: usize = 20;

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
}

/// By component, for four systems at a time.
const SCHMID: [[f64; 24]; 6] = {
    let (mut table, mut entry) = ([[0.0; 24]; 6], 0);
    while entry < 6 * 24 {
        table[entry % 6][entry / 6] = lattice::SCHMID[entry / 6][entry % 6];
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
    let mut tangent = [[0.0; 6]; 6];
    let (stress, state) = match crystal.lattice.count() {
        12 => inlined::<Portable, 12>(crystal, start, Variables::of(slips)?, flow, &mut tangent),
        _ => inlined::<Portable, 24>(crystal, start, Variables::of(slips)?, flow, &mut tangent),
    }?;
    Some(End { stress, state, tangent })
}

/// σ + C : ε
pub fn loaded(crystal: &Crystal, slips: &Slips, stress: &Six, strain: &Six) -> Option<Six> {
    let axes = axes::of::<Portable>(crystal, slips.angles)?;
    Some(load(crystal, &axes, stress, strain, &mut [[0.0; 6]; 6]))
}

/// The new stress and state. `own` changes only if it succeeds, but `tangent` always may.
#[inline(always)]
pub fn inlined<Q: Four, const S: usize>(
    crystal: &Crystal,
    start: &Increment<f64, 6>,
    own: Variables<S>,
    flow: Flow,
    tangent: &mut [Six; 6],
) -> Option<(Six, State)> {
    let axes = axes::of::<Q>(crystal, own.angles)?;
    let trial = load(crystal, &axes, &start.stress, &start.strain, tangent);
    let mut local = turned(&transposed(&axes), &trial);

    let (a, mut largest) = (crystal.slip_stiffness(), 0.0);
    for part in trial {
        largest = larger(part.abs(), largest);
    }
    let gap = a * crystal.threshold.at(&start.state);
    let surfaces = Surfaces { strength: crystal.strength, gap, largest };

    let (mut state, compliance) = (start.state, Cubic::compliance(crystal.moduli));
    let is_drawn = crystal.threshold.field.is_none() || state.threshold >= f64::MIN_POSITIVE;
    let is_usual = (state.p >= 0.0) & (state.threshold >= 0.0) & is_drawn & (own.resumes == 0.0);
    let sums =
        sum::<Q>(&state.to_array()) + sum(own.total) + (sum::<Q>(own.last) + sum(own.hardening));
    (state.dp, state.elastic_energy) = (0.0, energy(&compliance, &local));
    let is_finite = Q::splat(1e100).at_least(sums.abs() + Q::splat(state.elastic_energy)) == 0b1111;
    if !(is_usual & is_finite) {
        return None;
    }
    let (excess, past) = surfaces.excess::<Q, S>(true, &local, own.hardening);
    if past == 0 || flow == Flow::Forbidden {
        *own.last = [0.0; S];
        return Some((trial, state));
    }

    let s = farthest(&excess, past, largest)?;
    let (size, h, modulus) = single_slip(crystal, state.p, excess[s])?;
    let Cubic { whole, axial, .. } = Cubic::stiffness(crystal.moduli);
    let (mut schmid, mut resolved) = ([0.0; 6], 0.0);
    for i in 0..6 {
        schmid[i] = if i < 3 { SCHMID[i][s] } else { 0.5 * SCHMID[i][s] };
        resolved += SCHMID[i][s] * local[i];
    }
    let (slip, mut hardening, mut is_strong) = (size.copysign(resolved), *own.hardening, true);
    for i in 0..6 {
        local[i] -= slip * schmid[i] * if i < 3 { whole + axial } else { whole };
    }
    for t in 0..S {
        is_strong &= crystal.strength + hardening[t] > 0.0;
        hardening[t] += h * crystal.hardening.felt(0.0, size);
    }
    hardening[s] = own.hardening[s] + h * size;
    if surfaces.excess::<Q, S>(false, &local, &hardening).1 != 0 || !is_strong {
        return None;
    }

    schmid = turned(&axes, &schmid);
    let (mut relaxation, mut stress, mut work) = ([0.0; 6], trial, 0.0);
    for j in 0..6 {
        schmid[j] *= if j < 3 { 1.0 } else { 2.0 };
        for i in 0..6 {
            relaxation[i] += tangent[j][i] * schmid[j];
        }
    }
    for j in 0..6 {
        stress[j] -= slip * relaxation[j];
        work += (start.stress[j] + stress[j]) * schmid[j];
        state.plastic_strain[j] += slip * schmid[j];
        for i in 0..6 {
            tangent[j][i] -= relaxation[i] * (relaxation[j] * modulus.recip());
        }
    }
    (state.p, state.dp, state.bursts) = (state.p + size, size, state.bursts + 1.0);
    state.dissipation += 0.5 * slip * work;
    state.elastic_energy = energy(&compliance, &local);
    (*own.last, *own.hardening) = ([0.0; S], hardening);
    (own.last[s], own.total[s]) = (slip, own.total[s] + slip);
    Some((stress, state))
}

/// The slip that takes away an excess, the mean h over it, and the excess's slope at its end.
#[inline(always)]
fn single_slip(crystal: &Crystal, summed: f64, excess: f64) -> Option<(f64, f64, f64)> {
    let (a, law) = (crystal.slip_stiffness(), &crystal.hardening);
    let mut size = excess / a;
    if law.saturation == 0.0 {
        return Some((size, law.modulus, a));
    }
    for _ in 0..MOST_ITERATIONS {
        let [h, slope] = law.mean(summed, size);
        let secant = crystal.shear_on_a_system() + h;
        let (left, modulus) = (excess - secant * size, secant + slope * size);
        if left.abs() <= 1e-14 * excess {
            return Some((size, h, modulus));
        }
        size += left / modulus;
    }
    None
}

/// The upper surfaces.
struct Surfaces {
    strength: f64,
    gap: f64,
    /// Of the trial stress's components.
    largest: f64,
}

impl Surfaces {
    /// Each system's excess over its lower surface, and a bit for each that is past its upper.
    #[inline(always)]
    fn excess<Q: Four, const S: usize>(
        &self,
        is_first: bool,
        local: &Six,
        gains: &[f64; S],
    ) -> ([f64; S], u32) {
        let (mut all, mut past) = ([0.0; S], 0);
        let (gap, share) =
            (self.gap + margin(is_first, 0.0, self.largest), margin(is_first, 1.0, 0.0));
        for group in 0..S / 4 {
            let mut terms = [Q::splat(0.0); 6];
            for i in 0..6 {
                terms[i] = Q::new(SCHMID[i].as_chunks().0[group]) * Q::splat(local[i]);
            }
            let resolved = (terms[0] + terms[1] + terms[2]) + (terms[3] + terms[4] + terms[5]);
            let strength = Q::splat(self.strength) + Q::new(gains.as_chunks().0[group]);
            let excess = resolved.abs() - strength;
            past |= excess.at_least(Q::splat(gap) + Q::splat(share) * strength) << (4 * group);
            all.as_chunks_mut().0[group] = excess.lanes();
        }
        (all, past)
    }
}

/// Of the systems that are `past`.
#[inline(always)]
fn farthest(excess: &[f64], past: u32, largest_stress: f64) -> Option<usize> {
    if past.is_power_of_two() {
        return Some(past.trailing_zeros() as usize);
    }
    let systems = || (0..excess.len()).filter(|s| past >> s & 1 == 1);
    let most = systems().fold(0.0, |most, s| larger(excess[s], most));
    systems().find(|&s| excess[s] >= most - TIE * largest_stress)
}

/// Writes C, and returns σ + C : ε.
#[inline(always)]
fn load<Q: Four>(
    crystal: &Crystal,
    axes: &Rows<Q>,
    stress: &Six,
    strain: &Six,
    columns: &mut [Six; 6],
) -> Six {
    let Cubic { volume, whole, axial } = Cubic::stiffness(crystal.moduli);
    // Each axis's dyad: its components 11, 22, 33 and 12, and then 13 and 23.
    let (mut dyads, mut scaled) = ([*axes; 2], [*axes; 2]);
    for k in 0..3 {
        dyads[0][k] = axes[k].pick([0, 1, 2, 0]) * axes[k].pick([0, 1, 2, 1]);
        dyads[1][k] = axes[k] * axes[k].lane(2);
        (scaled[0][k], scaled[1][k]) =
            (dyads[0][k] * Q::splat(axial), dyads[1][k] * Q::splat(axial));
    }
    let mut sums = [
        Q::new([stress[0], stress[1], stress[2], stress[3]]),
        Q::new([stress[4], stress[5], 0.0, 0.0]),
    ];
    let direct = Q::splat(volume) * Q::new([1.0, 1.0, 1.0, 0.0]);
    macro_rules! column {
        ($($j:literal)*) => {$({
            let (half, lane, mut column) = ($j / 4, $j % 4, sums);
            let weights = [dyads[half][0].lane(lane), dyads[half][1].lane(lane), dyads[half][2].lane(lane)];
            for part in 0..2 {
                column[part] = weights[0] * scaled[part][0] + weights[1] * scaled[part][1] + weights[2] * scaled[part][2];
            }
            let mut unit = [0.0; 4];
            unit[lane] = if $j < 3 { 1.0 } else { 0.5 };
            let isotropic = Q::splat(whole) * Q::new(unit);
            column[half] = column[half] + if $j < 3 { isotropic + direct } else { isotropic };
            columns[$j] = joined(column);
            sums = [sums[0] + column[0] * Q::splat(strain[$j]), sums[1] + column[1] * Q::splat(strain[$j])];
        })*};
    }
    column!(0 1 2 3 4 5);
    joined(sums)
}

#[inline(always)]
fn joined<Q: Four>([first, second]: [Q; 2]) -> Six {
    let ([a, b, c, d], [e, f, ..]) = (first.lanes(), second.lanes());
    [a, b, c, d, e, f]
}

/// Rᵀ t R
#[inline(always)]
fn turned<Q: Four>(r: &Rows<Q>, t: &Six) -> Six {
    let products = [
        times(Q::new([t[0], t[3], t[4], 0.0]), r),
        times(Q::new([t[3], t[1], t[5], 0.0]), r),
        times(Q::new([t[4], t[5], t[2], 0.0]), r),
    ];
    let (mut direct, mut shears) = (products, products);
    for i in 0..3 {
        (direct[i], shears[i]) = (r[i] * products[i], r[i].pick([1, 2, 0, 3]) * products[i]);
    }
    let ([xx, yy, zz, _], [xy, yz, xz, _]) =
        ((direct[0] + direct[1] + direct[2]).lanes(), (shears[0] + shears[1] + shears[2]).lanes());
    [xx, yy, zz, xy, xz, yz]
}

/// From the stress in the crystal's frame.
#[inline(always)]
fn energy(&Cubic { volume, whole, axial }: &Cubic, t: &Six) -> f64 {
    let (trace, direct) = (t[0] + t[1] + t[2], t[0] * t[0] + t[1] * t[1] + t[2] * t[2]);
    let shear = t[3] * t[3] + t[4] * t[4] + t[5] * t[5];
    0.5 * (volume * trace * trace + (whole + axial) * direct) + whole * shear
}

/// Of four values at a time.
#[inline(always)]
fn sum<Q: Four>(values: &[f64]) -> Q {
    let groups = values.as_chunks().0;
    let mut sums = Q::new(groups[0]);
    for group in &groups[1..] {
        sums = sums + Q::new(*group);
    }
    sums
}

#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
