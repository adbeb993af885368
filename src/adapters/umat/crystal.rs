//! Where the tuned crystal finds a point in a UMAT call.

use super::call::Call;
use super::drot::turns;
use crate::adapters::boundary::{self, guard, present, read};
use crate::model::increment::{End, Flow};
use crate::model::law::FIRST_INTERNAL;
use crate::plugin::Plugin;
use crate::tuned::crystal::{Four, Host, Start, StoredSlips, update, usual};
use crate::{Crystal, Slips};
use std::borrow::Borrow;

impl Call {
    /// # Safety
    /// The pointers meet the contract of `tdp_umat`, and the constants are a crystal's own.
    #[inline(always)]
    pub(super) unsafe fn answer_for_a_crystal(&self) {
        if !matches!(guard(|| Ok(update(&mut Umat(self)))), Ok(true)) {
            // SAFETY: the caller's contract.
            unsafe { self.general::<Crystal>() }
        }
    }
}

/// Only [`Call::answer_for_a_crystal`] makes one, so its contract holds.
struct Umat<'a>(&'a Call);

impl Host for Umat<'_> {
    type Found = ();

    #[inline(always)]
    fn crystal<Q: Four>(&self) -> Option<Crystal> {
        // SAFETY: the contract of `Umat`.
        unsafe {
            let count = read(self.0.nprops, "").ok()?.into();
            usual::<Q>(boundary::constants(self.0.props, count, Crystal::LEADING).ok()?)
        }
    }

    #[inline(always)]
    fn slips<const G: usize>(&self) -> Option<impl Borrow<StoredSlips<G>>> {
        // SAFETY: the contract of `Umat`; the state is checked for its size and alignment.
        unsafe {
            self.0.check_outputs(FIRST_INTERNAL + Slips::size(4 * G)).ok()?;
            self.0.statev.is_aligned().then_some(())?;
            Some(&*self.0.statev.add(FIRST_INTERNAL).cast::<StoredSlips<G>>())
        }
    }

    #[inline(always)]
    fn start(&self, _: &Crystal) -> Option<(Start, ())> {
        let call = self.0;
        // SAFETY: the contract of `Umat`; each pointer is checked before use.
        unsafe {
            call.check_outputs(FIRST_INTERNAL).ok()?;
            present(call.dstran, "").ok()?;
            let is_solid = read(call.ndi, "").ok()? == 3
                && read(call.nshr, "").ok()? == 3
                && read(call.ntens, "").ok()? == 6;
            (is_solid && !turns(call.drot)).then_some(())?;
            let increment = call.outputs().start(call.dstran);
            Some((Start { increment, earlier_strain: None, flow: Flow::WithSecant }, ()))
        }
    }

    #[inline(always)]
    fn write<const G: usize>(
        &mut self,
        crystal: &Crystal,
        (start, ()): &(Start, ()),
        end: &End<6>,
        slips: Option<&StoredSlips<G>>,
    ) {
        // SAFETY: `slips` has checked the outputs.
        unsafe {
            let stored = self.0.statev.add(FIRST_INTERNAL).cast::<StoredSlips<G>>();
            match slips {
                Some(slips) => *stored = *slips,
                None => (*stored).last = [[0.0; 4]; G],
            }
            self.0.write(crystal, &start.increment, end, slips.is_some());
        }
    }
}
