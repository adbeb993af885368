//! A crystal's increments, four systems or components at a time.
//!
//! Closures and iterators over vectors would not inline into the code for AVX2, so it has loops.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod axes;
pub mod burst;
mod constants;
mod four;
mod grain;
mod search;
mod systems;
#[cfg(test)]
mod tests;
mod trial;

use crate::model::increment::{End, Flow, Increment};
use crate::{Crystal, Slips};
pub use constants::usual;
pub use four::{Four, Work};
pub use grain::{Grain, Six};
pub use trial::{Own, Trial};

#[inline(always)]
pub fn on_this_processor<W: Work>(work: W) -> W::Output {
    #[cfg(target_arch = "x86_64")]
    let work = match avx2::run(work) {
        Ok(output) => return output,
        Err(work) => work,
    };
    four::Portable::apart(|| work.run::<four::Portable>())
}

/// One increment. `slips` change only if it succeeds.
pub struct Update<'a> {
    pub crystal: &'a Crystal,
    pub start: &'a Increment<f64, 6>,
    pub slips: &'a mut Slips,
    pub flow: Flow,
}

impl Work for Update<'_> {
    type Output = Option<End<6>>;

    #[inline(always)]
    fn run<Q: Four>(self) -> Self::Output {
        match self.crystal.lattice.count() {
            12 => self.in_groups::<Q, 3>(),
            _ => self.in_groups::<Q, 6>(),
        }
    }
}

impl Update<'_> {
    #[inline(always)]
    fn in_groups<Q: Four, const G: usize>(self) -> Option<End<6>> {
        let Self { crystal, start, slips, flow } = self;
        let mut own = Own::<G>::of(slips)?;
        let grain = Grain::<Q>::at(crystal, own.angles)?;
        let trial = Trial::new(crystal, grain, start, &own)?;
        let mut tangent = [[0.0; 6]; 6];
        grain.stiffness(crystal.moduli, &mut tangent);
        own.last = [[0.0; 4]; G];
        let (stress, state) = if trial.may_burst && flow == Flow::Allowed {
            (!crystal.least_energy).then_some(())?;
            burst::end(crystal, &start.stress, &trial, &mut own, &mut tangent)?
        } else {
            (trial.stress.six(), trial.state)
        };
        own.copy_to(slips);
        Some(End { stress, state, tangent })
    }
}

/// σ + C : ε
pub struct Load<'a> {
    pub crystal: &'a Crystal,
    pub angles: [f64; 3],
    pub stress: &'a Six,
    pub strain: &'a Six,
}

impl Work for Load<'_> {
    type Output = Option<Six>;

    #[inline(always)]
    fn run<Q: Four>(self) -> Self::Output {
        let grain = Grain::<Q>::at(self.crystal, self.angles)?;
        Some(grain.loaded(self.crystal.moduli, self.stress, self.strain).0.six())
    }
}
