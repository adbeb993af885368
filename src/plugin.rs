//! A law as the entries see it: how its constants are read, and which of its cases are tuned.

use crate::model::blocks::{Leading, Switches};
use crate::model::elasticity::Elastic;
use crate::model::increment::{self, End, Flow, Increment};
use crate::model::law::Law;
use crate::model::stress_state::{narrow, narrow_matrix, widen};
use crate::model::tensor::Tensor;
use crate::model::{crystal, mises, overshoot};
use crate::tuned::crystal::{Load, Update, on_this_processor};
use crate::tuned::{self, Isotropic};
use crate::{BackStresses, Crystal, Error, Material, Slips};
use nalgebra::Matrix3;

/// An entry is generic over this, so a new law needs no new adapter.
pub trait Plugin<'a>: Law + Sized {
    const LEADING: Leading;

    fn parse(constants: &'a [f64]) -> Result<(Self, Switches), Error>;

    /// For a host whose tensors are not in its local frame. Only an anisotropic law asks for the axes.
    fn in_frame(
        self,
        _: impl FnOnce() -> Result<Option<Matrix3<f64>>, Error>,
    ) -> Result<Self, Error> {
        Ok(self)
    }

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
        _: &mut Self::Internal,
        _: Flow,
    ) -> Option<End<N>> {
        None
    }

    /// σ + C : ε, with the bits that an elastic increment gives.
    fn loaded(&self, internal: &Self::Internal, stress: &[f64; 6], strain: &[f64; 6]) -> [f64; 6];

    /// One increment at small strain. `internal` changes only if it succeeds.
    #[inline(always)]
    fn advance<const D: usize, const N: usize>(
        &self,
        start: &Increment<f64, N>,
        internal: &mut Self::Internal,
        flow: Flow,
    ) -> Result<End<N>, Error> {
        let old = if flow == Flow::WithSecant { Some(*internal) } else { None };
        let mut end = match self.shortcut::<D, N>(start, internal, flow.exact()) {
            Some(end) => end,
            None => increment::advance::<_, D, N>(self, start, internal, flow)?,
        };
        if let Some(old) = &old {
            overshoot::answer::<Self, D, N>(self, (&start.stress, &start.state), old, &mut end);
        }
        Ok(end)
    }

    /// For an entry that has only a strain increment.
    #[inline(always)]
    fn require_small_strain(&self, refusal: &'static str) -> Result<(), Error> {
        if self.is_logarithmic() { Err(Error::Unsupported(refusal)) } else { Ok(()) }
    }
}

impl<'a> Plugin<'a> for Material<'a> {
    const LEADING: Leading = mises::constants::LEADING;

    #[inline(always)]
    fn parse(constants: &'a [f64]) -> Result<(Self, Switches), Error> {
        mises::constants::parse(constants)
    }

    #[inline]
    fn loaded(&self, back: &BackStresses, stress: &[f64; 6], strain: &[f64; 6]) -> [f64; 6] {
        match self.lanes::<3, 6>() {
            Some(isotropic) => isotropic.moduli.load(stress, strain),
            None => plainly_loaded(&self.elasticity(back), stress, strain),
        }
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
        back: &mut Self::Internal,
        flow: Flow,
    ) -> Option<End<N>> {
        match self.lanes::<D, N>() {
            Some(isotropic) => isotropic.update(start, flow),
            None if D == 3 => tuned::kinematic::update(self, start, back, flow),
            None => None,
        }
    }
}

impl Plugin<'_> for Crystal {
    const LEADING: Leading = crystal::constants::LEADING;

    #[inline(always)]
    fn parse(constants: &[f64]) -> Result<(Self, Switches), Error> {
        crystal::constants::parse(constants)
    }

    fn in_frame(
        self,
        axes: impl FnOnce() -> Result<Option<Matrix3<f64>>, Error>,
    ) -> Result<Self, Error> {
        Ok(Self { frame: axes()?, ..self })
    }

    fn loaded(&self, slips: &Slips, stress: &[f64; 6], strain: &[f64; 6]) -> [f64; 6] {
        on_this_processor(Load { crystal: self, angles: slips.angles, stress, strain })
            .unwrap_or_else(|| plainly_loaded(&self.elasticity(slips), stress, strain))
    }

    #[inline(always)]
    fn shortcut<const D: usize, const N: usize>(
        &self,
        start: &Increment<f64, N>,
        slips: &mut Slips,
        flow: Flow,
    ) -> Option<End<N>> {
        if N != 6 {
            return None;
        }
        let [strain, stress] = [&start.strain, &start.stress].map(|own| widen::<D, N>(own).into());
        let start = &Increment { strain, stress, state: start.state };
        let mut end = None;
        tuned::crystal::update(&mut Update { crystal: self, start, slips, flow, end: &mut end });
        let End { stress, state, tangent } = end?;
        let (stress, tangent) =
            (narrow::<D, N>(&stress.into()), narrow_matrix::<D, N>(&tangent.into()));
        Some(End { stress, state, tangent })
    }
}

fn plainly_loaded(elasticity: &impl Elastic, stress: &[f64; 6], strain: &[f64; 6]) -> [f64; 6] {
    (Tensor::from(*stress) + elasticity.stress(&(*strain).into())).into()
}
