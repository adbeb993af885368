//! One increment of a crystal for any host, and the choice of the code that suits the processor, the
//! lattice and the call.

#[cfg(target_arch = "x86_64")]
use super::avx2;
use super::burst;
use super::four::{Four, Portable, Work};
use super::grain::{Grain, Six};
use super::trial::{StoredSlips, Trial};
use crate::Crystal;
use crate::model::crystal::cubic::Oriented;
use crate::model::increment::{End, Flow, Increment};
use crate::model::overshoot::Turn;
use crate::model::tensor::Tensor;
use std::borrow::Borrow;

/// Whoever keeps a point. `None` from a method leaves the call to the plain law, with nothing written.
/// Mark each method `#[inline(always)]`.
pub trait Host {
    /// What [`Self::start`] finds out for [`Self::write`].
    type Found;

    fn crystal<Q: Four>(&self) -> Option<Crystal>;

    /// Those at the start, for a lattice of 4 `G` systems.
    fn slips<const G: usize>(&self) -> Option<impl Borrow<StoredSlips<G>>>;

    fn start(&self, crystal: &Crystal) -> Option<(Start, Self::Found)>;

    /// It follows the others, with the same `G`. With no new `slips`, the increment was elastic.
    fn write<const G: usize>(
        &mut self,
        crystal: &Crystal,
        start: &(Start, Self::Found),
        end: &End<6>,
        slips: Option<&StoredSlips<G>>,
    );
}

pub struct Start {
    pub increment: Increment<f64, 6>,
    /// If the strain is counted from rest, the part of it that came before this increment.
    pub earlier_strain: Option<Six>,
    pub flow: Flow,
}

/// Returns whether it has written the point.
#[inline(always)]
pub fn update(host: &mut impl Host) -> bool {
    on_this_processor(host).is_some()
}

#[inline(always)]
pub fn on_this_processor<W: Work>(work: W) -> W::Output {
    #[cfg(target_arch = "x86_64")]
    let work = match avx2::run(work) {
        Ok(output) => return output,
        Err(work) => work,
    };
    Portable::apart(|| work.run::<Portable>())
}

impl<H: Host> Work for &mut H {
    type Output = Option<()>;

    #[inline(always)]
    fn run<Q: Four>(self) -> Option<()> {
        attempt::<Q, false>(self)
    }
}

#[inline(always)]
fn attempt<Q: Four, const BURSTS: bool>(host: &mut impl Host) -> Option<()> {
    let crystal = host.crystal::<Q>()?;
    match crystal.lattice.count() {
        12 => in_groups::<Q, 3, BURSTS>(host, &crystal),
        _ => in_groups::<Q, 6, BURSTS>(host, &crystal),
    }
}

#[inline(always)]
fn in_groups<Q: Four, const G: usize, const BURSTS: bool>(
    host: &mut impl Host,
    crystal: &Crystal,
) -> Option<()> {
    let (begun, trial, slips) = {
        let old = host.slips::<G>()?;
        let old = old.borrow();
        // The axes take longest, so they go first.
        let (grain, begun) = (Grain::<Q>::at(crystal, old.angles)?, host.start(crystal)?);
        let trial = Trial::new(crystal, grain, &begun.0.increment, old)?;
        (begun, trial, if BURSTS { Some(*old) } else { None })
    };
    let Start { increment, earlier_strain, flow } = &begun.0;
    // A burst starts again, so that an elastic call keeps nothing for it.
    if !BURSTS && trial.may_burst && *flow != Flow::Forbidden {
        return Q::apart(
            #[inline(always)]
            move || attempt::<Q, true>(host),
        );
    }
    let mut end = End { stress: trial.stress.six(), state: trial.state, tangent: [[0.0; 6]; 6] };
    trial.grain.stiffness(crystal.moduli, &mut end.tangent);
    let Some(mut slips) = slips else {
        host.write::<G>(crystal, &begun, &end, None);
        return Some(());
    };

    let before = match earlier_strain {
        Some(strain) => trial.grain.loaded(crystal.moduli, &increment.stress, strain).0.six(),
        None => increment.stress,
    };
    (end.stress, end.state) = burst::end(crystal, &before, &trial, &mut slips, &mut end.tangent)?;
    if *flow == Flow::WithSecant
        && let Some(turn) =
            Turn::of::<3, 6>(crystal, (&before, &increment.state), &end, Tensor::zeros)
    {
        let elasticity = || Oriented::new(crystal.moduli, &crystal.axes_at(slips.angles));
        turn.give_secant::<3, 6, _>(elasticity, &mut end.tangent);
    }
    host.write(crystal, &begun, &end, Some(&slips));
    Some(())
}
