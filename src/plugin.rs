//! A law as the entries see it: how its constants are read, and which of its cases are tuned.

use crate::model::increment::{self, End, Flow, Increment};
use crate::model::law::Law;
use crate::model::mises::constants::{self, Switches};
use crate::model::tensor::Tensor;
use crate::tuned::{self, Isotropic};
use crate::{Error, Material};

/// An entry is generic over this, so a new law needs no new adapter.
pub trait Plugin<'a>: Law + Sized {
    fn parse(constants: &'a [f64]) -> Result<(Self, Switches), Error>;

    /// Whether it holds in the logarithmic strain.
    fn is_logarithmic(&self) -> bool {
        false
    }

    /// Its form for vector lanes, if it has one.
    fn lanes<const D: usize, const N: usize>(&self) -> Option<Isotropic<'a, D, N>> {
        None
    }

    /// What [`increment::advance`] would give, sooner; `None` leaves the point to it. The choice must
    /// rest on the point and the constants alone, so that every entry gives the same bits.
    fn shortcut<const D: usize, const N: usize>(
        &self,
        _: &Increment<f64, N>,
        _: &mut Self::Memory,
        _: Flow,
    ) -> Option<End<N>> {
        None
    }

    /// σ + C : ε, with the bits that an elastic increment gives.
    fn loaded(&self, stress: &[f64; 6], strain: &[f64; 6]) -> [f64; 6] {
        match self.lanes::<3, 6>() {
            Some(isotropic) => isotropic.moduli.load(stress, strain),
            None => (Tensor::from(*stress) + self.elastic_stress(&(*strain).into())).into(),
        }
    }

    /// One increment at small strain. `memory` changes only if it succeeds.
    #[inline(always)]
    fn advance<const D: usize, const N: usize>(
        &self,
        start: &Increment<f64, N>,
        memory: &mut Self::Memory,
        flow: Flow,
    ) -> Result<End<N>, Error> {
        match self.shortcut::<D, N>(start, memory, flow) {
            Some(end) => Ok(end),
            None => increment::advance::<_, D, N>(self, start, memory, flow),
        }
    }

    /// For an entry that has only a strain increment.
    #[inline(always)]
    fn require_small_strain(&self, refusal: &'static str) -> Result<(), Error> {
        if self.is_logarithmic() { Err(Error::Unsupported(refusal)) } else { Ok(()) }
    }
}

impl<'a> Plugin<'a> for Material<'a> {
    #[inline(always)]
    fn parse(constants: &'a [f64]) -> Result<(Self, Switches), Error> {
        constants::parse(constants)
    }

    #[inline(always)]
    fn is_logarithmic(&self) -> bool {
        self.logarithmic
    }

    #[inline(always)]
    fn lanes<const D: usize, const N: usize>(&self) -> Option<Isotropic<'a, D, N>> {
        if self.back.is_empty() { Some(Isotropic::new(self)) } else { None }
    }

    #[inline(always)]
    fn shortcut<const D: usize, const N: usize>(
        &self,
        start: &Increment<f64, N>,
        back: &mut Self::Memory,
        flow: Flow,
    ) -> Option<End<N>> {
        match self.lanes::<D, N>() {
            Some(isotropic) => isotropic.update(start, flow),
            None if D == 3 => tuned::kinematic::update(self, start, back, flow),
            None => None,
        }
    }
}
