//! The tuned crystal for a point whose slips are a [`Slips`].

use super::four::{Four, Work};
use super::grain::{Grain, Six};
use super::trial::StoredSlips;
use super::update::{Host, Start};
use crate::model::increment::{End, Flow, Increment};
use crate::{Crystal, Slips};
use std::borrow::Borrow;

/// One increment. `slips` change only if it gets an `end`.
pub struct Update<'a> {
    pub crystal: &'a Crystal,
    pub start: &'a Increment<f64, 6>,
    pub slips: &'a mut Slips,
    pub flow: Flow,
    pub end: &'a mut Option<End<6>>,
}

impl Host for Update<'_> {
    type Found = ();

    #[inline(always)]
    fn crystal<Q: Four>(&self) -> Option<Crystal> {
        Some(*self.crystal)
    }

    #[inline(always)]
    fn start(&self, _: &Crystal) -> Option<(Start, ())> {
        Some((Start { increment: *self.start, earlier_strain: None, flow: self.flow }, ()))
    }

    #[inline(always)]
    fn slips<const G: usize>(&self) -> Option<impl Borrow<StoredSlips<G>>> {
        StoredSlips::of(self.slips)
    }

    #[inline(always)]
    fn write<const G: usize>(
        &mut self,
        _: &Crystal,
        _: &(Start, ()),
        end: &End<6>,
        slips: Option<&StoredSlips<G>>,
    ) {
        match slips {
            Some(slips) => slips.copy_to(self.slips),
            None => self.slips.last[..4 * G].fill(0.0),
        }
        *self.end = Some(*end);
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
