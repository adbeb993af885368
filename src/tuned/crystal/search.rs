//! The plain law's search on the resolved stresses of all systems at once, after a try of one alone.
//!
//! It keeps A⁻¹ in place of factors: a system joins or leaves it with one outer product.

use super::four::Four;
use super::systems::{Each, PRODUCTS};
use crate::Crystal;
use crate::model::crystal::active_set::{TIE, is_settled};
use crate::model::crystal::cholesky::SINGULAR;
use crate::model::crystal::rule::margin;

/// Five systems are independent. More slip together only if q < 1.
pub const MOST_ACTIVE: usize = 8;
const MOST_STEPS: usize = 60;
const MOST_MEANS: usize = 20;
/// Between these shares of its diagonal entry, a pivot would cost A⁻¹ too many digits.
const ILL_CONDITIONED: [f64; 2] = [SINGULAR, 1e-2];

/// The resolved shear stresses, and the critical ones.
type Now<Q, const G: usize> = (Each<Q, G>, Each<Q, G>);

/// Where the systems stand against their surfaces.
#[derive(Clone, Copy)]
struct Excess<Q, const G: usize> {
    resolved: Each<Q, G>,
    /// |τ| − τc
    over_lower: Each<Q, G>,
    margins: Each<Q, G>,
    /// A bit for each idle system that is past its upper surface.
    past_upper: u32,
}

#[derive(Clone, Copy)]
pub struct Slipping<Q, const G: usize> {
    pub system: usize,
    /// What a unit of its slip takes from each resolved stress.
    relaxation: Each<Q, G>,
    /// Its row of A⁻¹.
    pub inverse: Each<Q, G>,
}

pub struct Search<'a, Q, const G: usize> {
    crystal: &'a Crystal,
    /// Of the trial stress.
    resolved: Each<Q, G>,
    /// Before the increment.
    crss: Each<Q, G>,
    /// Of the trial stress's components.
    largest: f64,
    least: f64,
    /// The increment's mean.
    pub h: f64,
    /// |Δγ|
    pub sizes: Each<Q, G>,
    /// Of the last slip that each has had.
    pub signs: Each<Q, G>,
    slipping: [Slipping<Q, G>; MOST_ACTIVE],
    count: usize,
    /// The first of them are in A⁻¹.
    inverted: usize,
    /// A bit for each that slips.
    bits: u32,
}

impl<'a, Q: Four, const G: usize> Search<'a, Q, G> {
    #[inline(always)]
    pub fn new(
        crystal: &'a Crystal,
        [resolved, crss]: [Each<Q, G>; 2],
        least: f64,
        largest: f64,
    ) -> Self {
        let zero = Each::all(0.0);
        Self {
            crystal,
            resolved,
            crss,
            largest,
            least,
            h: 0.0,
            sizes: zero,
            signs: zero,
            slipping: [Slipping { system: 0, relaxation: zero, inverse: zero }; MOST_ACTIVE],
            count: 0,
            inverted: 0,
            bits: 0,
        }
    }

    #[inline(always)]
    pub fn active(&self) -> &[Slipping<Q, G>] {
        &self.slipping[..self.count]
    }

    /// Returns the derivative of the mean h by ΔΓ. `summed` is Γ before the increment.
    #[inline(always)]
    pub fn run(&mut self, summed: f64) -> Option<f64> {
        let (law, now) = (&self.crystal.hardening, (self.resolved, self.crss));
        let first = law.mean(summed, 0.0);
        if self.add_the_farthest(&self.excess(now))? {
            let start = self.sizes;
            let slope = self.try_alone(summed, first)?;
            if self.has_ended(&self.excess(self.now())) {
                return Some(slope);
            }
            self.sizes = start;
        }
        let mut mean = first;
        for _ in 0..MOST_MEANS {
            (self.h, self.inverted) = (mean[0], 0);
            self.descend()?;
            mean = law.mean(summed, self.sizes.sum());
            if is_settled(self.crystal, mean[0] - self.h) {
                return Some(mean[1]);
            }
        }
        None
    }

    /// Most bursts are on one system, whose slip Newton's method finds at once.
    #[inline(always)]
    fn try_alone(&mut self, summed: f64, mut mean: [f64; 2]) -> Option<f64> {
        let (shear, system) = (self.crystal.shear_on_a_system(), self.slipping[0].system);
        let (excess, unit) =
            (self.resolved.at(system).abs() - self.crss.at(system), Each::unit(system));
        let mut size = excess / (shear + mean[0]);
        for _ in 0..MOST_MEANS {
            mean = self.crystal.hardening.mean(summed, size);
            let left = excess - (shear + mean[0]) * size;
            if left.abs() <= 1e-15 * excess {
                (self.h, self.sizes) = (mean[0], unit.mul(Each::all(size)));
                self.slipping[0].inverse = unit.mul(Each::all((shear + self.h).recip()));
                self.inverted = 1;
                return Some(mean[1]);
            }
            size += left / (shear + mean[0] + mean[1] * size);
        }
        None
    }

    #[inline(always)]
    fn descend(&mut self) -> Option<()> {
        for _ in 0..MOST_STEPS {
            if let Some(stopped) = self.move_to_the_lower_surfaces()? {
                self.stop(stopped);
                continue;
            }
            let excess = self.excess(self.now());
            if !self.add_the_farthest(&excess)? {
                // If A⁻¹ has left one off its surface, the plain law will do better.
                return self.has_ended(&excess).then_some(());
            }
        }
        None
    }

    #[inline(always)]
    fn excess(&self, (resolved, crss): Now<Q, G>) -> Excess<Q, G> {
        let share = Each::all(margin(self.count == 0, 1.0, 0.0));
        let margins = Each::all(margin(true, 0.0, self.largest)).plus(share, crss);
        let (over_lower, gap) =
            (resolved.abs().sub(crss), self.crystal.slip_stiffness() * self.least);
        let past_upper = over_lower.at_least(margins.add(Each::all(gap))) & !self.bits;
        Excess { resolved, over_lower, margins, past_upper }
    }

    #[inline(always)]
    fn has_ended(&self, excess: &Excess<Q, G>) -> bool {
        excess.past_upper == 0 && excess.over_lower.abs().at_least(excess.margins) & self.bits == 0
    }

    /// Returns whether any system is past its upper surface.
    #[inline(always)]
    fn add_the_farthest(&mut self, excess: &Excess<Q, G>) -> Option<bool> {
        let Excess { resolved, over_lower, past_upper, .. } = *excess;
        if past_upper != 0 {
            // Those that slip have no excess, so the farthest is among the others.
            let least = over_lower.largest().largest() - TIE * self.largest;
            let tied = past_upper & over_lower.at_least(Each::all(least));
            (tied != 0 && self.count < MOST_ACTIVE).then_some(())?;
            let system = tied.trailing_zeros() as usize;
            self.activate(system, resolved.at(system), over_lower.at(system));
        }
        Some(past_upper != 0)
    }

    /// The slip that hardens each system.
    #[inline(always)]
    pub fn hardening_slip(&self) -> Each<Q, G> {
        let others = Each::all(self.sizes.sum()).sub(self.sizes);
        self.sizes.plus(Each::all(self.crystal.hardening.latent), others)
    }

    #[inline(always)]
    fn now(&self) -> Now<Q, G> {
        let (mut resolved, sizes) = (self.resolved, self.sizes.stored());
        for on in self.active() {
            resolved = resolved.minus(Each::all(sizes.as_flattened()[on.system]), on.relaxation);
        }
        (resolved, self.crss.plus(Each::all(self.h), self.hardening_slip()))
    }

    #[inline(always)]
    fn activate(&mut self, system: usize, resolved: f64, excess: f64) {
        let (sign, [c11, c12, c44]) = (1f64.copysign(resolved), self.crystal.moduli);
        let ([direct, shear], unit) = (&PRODUCTS[system], Each::unit(system));
        let relaxation = (Each::of(direct).mul(Each::all(c11 - c12)))
            .plus(Each::of(shear), Each::all(c44))
            .mul(Each::all(sign));
        let on = &mut self.slipping[self.count];
        (on.system, on.relaxation) = (system, relaxation);
        self.signs = self.signs.plus(unit, Each::all(sign).sub(self.signs));
        self.sizes = self.sizes.plus(unit, Each::all(excess / self.crystal.slip_stiffness()));
        (self.count, self.bits) = (self.count + 1, self.bits | 1 << system);
    }

    #[inline(always)]
    fn stop(&mut self, place: usize) {
        let Slipping { system, inverse: leaving, .. } = self.slipping[place];
        let others = Each::all(1.0).sub(Each::unit(system));
        if place < self.inverted {
            let row = leaving.mul(Each::all(leaving.at(system).recip()));
            for on in &mut self.slipping[..self.inverted] {
                on.inverse = on.inverse.minus(Each::all(leaving.at(on.system)), row).mul(others);
            }
            self.inverted -= 1;
        }
        for k in place + 1..self.count {
            self.slipping[k - 1] = self.slipping[k];
        }
        (self.sizes, self.count) = (self.sizes.mul(others), self.count - 1);
        self.bits &= !(1 << system);
    }

    /// A⁻¹ b
    #[inline(always)]
    pub fn solve(&self, b: Each<Q, G>) -> Each<Q, G> {
        let (mut x, b) = (Each::all(0.0), b.stored());
        for on in &self.slipping[..self.inverted] {
            x = x.plus(Each::all(b.as_flattened()[on.system]), on.inverse);
        }
        x
    }

    /// The place of a system that must stop, if the slips meet zero on the way or end too small.
    #[inline(always)]
    fn move_to_the_lower_surfaces(&mut self) -> Option<Option<usize>> {
        let (h, q) = (self.h, self.crystal.hardening.latent);
        let diagonal = self.crystal.shear_on_a_system() + h;
        while self.inverted < self.count {
            let Slipping { system, relaxation, .. } = self.slipping[self.inverted];
            let column = Each::all(h * q).plus(self.signs, relaxation);
            let coupled = self.solve(column);
            let (pivot, flat) =
                (diagonal - coupled.mul(column).sum(), Each::unit(system).sub(coupled));
            if pivot <= ILL_CONDITIONED[1] * diagonal {
                (pivot <= ILL_CONDITIONED[0] * diagonal).then_some(())?;
                let (resolved, crss) = self.now();
                let slope = resolved.mul(self.signs).sub(crss).mul(flat).sum();
                let downhill = flat.mul(Each::all(1f64.copysign(slope)));
                return Some(Some(self.move_to_zero(downhill)?));
            }
            let (row, parts) = (flat.mul(Each::all(pivot.recip())), flat.stored());
            for on in &mut self.slipping[..self.inverted] {
                on.inverse = on.inverse.plus(Each::all(parts.as_flattened()[on.system]), row);
            }
            self.slipping[self.inverted].inverse = row;
            self.inverted += 1;
        }
        let goal = self.solve(self.resolved.mul(self.signs).sub(self.crss));
        if self.bits & !goal.at_least(Each::all(0.0)) != 0 {
            return Some(Some(self.move_to_zero(goal.sub(self.sizes))?));
        }
        self.sizes = goal;
        let small = self.bits & !goal.at_least(Each::all(self.least));
        Some(if small == 0 { None } else { Some(self.least_of(small, goal, Each::all(1.0))?.0) })
    }

    /// Until a slip is zero, and returns its place.
    #[inline(always)]
    fn move_to_zero(&mut self, direction: Each<Q, G>) -> Option<usize> {
        let zero = Each::all(0.0);
        let falling = self.bits & !direction.at_least(zero);
        let (place, step) = self.least_of(falling, self.sizes, zero.sub(direction))?;
        self.sizes = self.sizes.plus(Each::all(step), direction).larger(zero);
        Some(place)
    }

    /// The least a / b among these systems, after its place. Of a tie, it is the last.
    #[inline(always)]
    fn least_of(&self, among: u32, a: Each<Q, G>, b: Each<Q, G>) -> Option<(usize, f64)> {
        let (a, b) = (a.stored(), b.stored());
        let (mut ratios, mut least) = ([f64::INFINITY; MOST_ACTIVE], f64::INFINITY);
        for (ratio, on) in ratios.iter_mut().zip(self.active()) {
            if among >> on.system & 1 == 1 {
                *ratio = a.as_flattened()[on.system] / b.as_flattened()[on.system];
                least = if *ratio < least { *ratio } else { least };
            }
        }
        let mut tied = 0u32;
        for place in 0..MOST_ACTIVE {
            tied |= u32::from(ratios[place] <= least * (1.0 + TIE)) << place;
        }
        (least < f64::INFINITY).then_some((tied.checked_ilog2()? as usize, least))
    }
}
