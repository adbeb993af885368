//! The commonest UMAT calls of a crystal, with everything else compiled out.

use super::call::Call;
use super::drot::turns;
use super::point::Outputs;
use crate::adapters::boundary::{self, guard, present, read};
use crate::adapters::report::Place;
use crate::adapters::resolution;
use crate::model::increment::{End, Increment};
use crate::model::law::{FIRST_OWN, Law};
use crate::model::overshoot::{self, is_suspect};
use crate::model::tensor::Tensor;
use crate::plugin::Plugin;
use crate::tuned::crystal::{Four, Grain, Own, Six, Trial, Work, burst, on_this_processor, usual};
use crate::{Crystal, Error, STATE_SIZE, Slips, State};

/// # Safety
/// For each method, the pointers must meet the contract of `tdp_umat`.
impl Call {
    #[inline(always)]
    pub(super) unsafe fn is_quick_crystal(&self) -> bool {
        // SAFETY: the caller's contract.
        unsafe {
            let done = guard(
                #[inline(always)]
                || self.quick_crystal(),
            );
            let done = matches!(done, Ok(true));
            if done {
                self.write_energies();
            }
            done
        }
    }

    #[inline(always)]
    unsafe fn quick_crystal(&self) -> Result<bool, Error> {
        let Self { ndi, nshr, ntens, nprops, dstran, props, .. } = *self;
        // SAFETY: the caller's contract.
        unsafe {
            self.check_outputs(0)?;
            present(dstran, "")?;
            boundary::constants(props, 11, Crystal::LEADING)?;
            let (point, variables, place) =
                (self.outputs(), read(self.nstatv, "")?, [self.noel, self.npt]);
            Ok(match (read(ndi, "")?, read(nshr, "")?, read(ntens, "")?, read(nprops, "")?) {
                _ if turns(self.drot) => false,
                (3, 3, 6, 11) => quick_crystal::<11>(point, variables, dstran, props, place),
                (3, 3, 6, 14) => quick_crystal::<14>(point, variables, dstran, props, place),
                _ => false,
            })
        }
    }
}

/// Updates a solid's point from `K` constants, or returns false, having written nothing but the
/// tangent. `place` is NOEL and NPT.
///
/// # Safety
/// As for the methods of [`Outputs`], with that many `variables`; `props` is aligned.
#[inline(always)]
unsafe fn quick_crystal<const K: usize>(
    point: Outputs,
    variables: i32,
    dstran: *const f64,
    props: *const f64,
    place: [*const i32; 2],
) -> bool {
    point.statev.is_aligned()
        && point.ddsdde.is_aligned()
        && on_this_processor(&Quick::<K> { point, variables, dstran, props, place }).is_some()
}

/// Only [`quick_crystal`] makes one, so its contract holds.
struct Quick<const K: usize> {
    point: Outputs,
    variables: i32,
    dstran: *const f64,
    props: *const f64,
    place: [*const i32; 2],
}

impl<const K: usize> Work for &Quick<K> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<Q: Four>(self) -> Option<()> {
        self.attempt::<Q, false>()
    }
}

impl<const K: usize> Quick<K> {
    /// A burst starts again, so that an elastic call keeps nothing for it.
    #[inline(always)]
    fn attempt<Q: Four, const BURSTS: bool>(&self) -> Option<()> {
        // SAFETY: `props` is aligned, and has `K` values.
        let crystal = usual::<Q, K>(unsafe { &*self.props.cast() })?;
        (self.variables >= crystal.variables(STATE_SIZE) as i32).then_some(())?;
        match crystal.lattice.count() {
            12 => self.update::<Q, 3, BURSTS>(&crystal),
            _ => self.update::<Q, 6, BURSTS>(&crystal),
        }
    }

    #[inline(always)]
    fn update<Q: Four, const G: usize, const BURSTS: bool>(&self, crystal: &Crystal) -> Option<()> {
        // SAFETY: the state and the tangent are aligned, there is room for the lattice's systems,
        // and nothing else touches what is borrowed.
        let (own, tangent): (&mut Own<G>, &mut [Six; 6]) = unsafe {
            (&mut *self.point.statev.add(FIRST_OWN).cast(), &mut *self.point.ddsdde.cast())
        };
        let grain = Grain::<Q>::at(crystal, own.angles)?;
        // SAFETY: the contract of `quick_crystal`.
        let start = unsafe { self.point.start(self.dstran) };
        let trial = Trial::new(crystal, grain, &start, own)?;
        if !BURSTS && trial.may_burst {
            return Q::apart(
                #[inline(always)]
                move || self.attempt::<Q, true>(),
            );
        }
        if BURSTS {
            grain.stiffness(crystal.moduli, tangent);
            let (stress, state) = burst::end(crystal, &start.stress, &trial, own, tangent)?;
            let threshold = crystal.threshold.at(&state);
            if is_suspect::<3, 6>(threshold, [&start.stress, &stress], state.dp, Tensor::zeros) {
                let slips = Slips { angles: own.angles, ..Slips::default() };
                let mut end = End { stress, state, tangent: *tangent };
                overshoot::answer::<_, 3, 6>(
                    crystal,
                    (&start.stress, &start.state),
                    &slips,
                    &mut end,
                );
                *tangent = end.tangent;
            }
            self.write(crystal, &start, stress, &state);
        } else {
            self.write(crystal, &start, trial.stress.six(), &trial.state);
            own.last = [[0.0; 4]; G];
            grain.stiffness(crystal.moduli, tangent);
        }
        Some(())
    }

    #[inline(always)]
    fn write(&self, crystal: &Crystal, start: &Increment<f64, 6>, stress: Six, state: &State) {
        let (threshold, burst) = (crystal.threshold.at(&start.state), state.dp > 0.0);
        // SAFETY: the contract of `quick_crystal`.
        unsafe {
            let (coarse_run, warn) = self.point.resolution(start, threshold, burst);
            self.point.write(stress, state, coarse_run, burst);
            if warn {
                let place = Place::read(self.place[0], self.place[1]);
                resolution::warn(start.strain, threshold, place);
            }
        }
    }
}
