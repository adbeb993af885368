//! Where the tuned crystal finds a point in a call from CalculiX.

use super::call::{Call, pack, tensor};
use super::frame::local_axes;
use super::iteration::Control;
use crate::adapters::boundary::{self, guard, read};
use crate::model::increment::{End, Increment};
use crate::model::law::FIRST_INTERNAL;
use crate::model::tensor::Strain;
use crate::plugin::Plugin;
use crate::tuned::crystal::{Four, Host, Start, StoredSlips, update, usual};
use crate::{Crystal, Slips, State};
use std::borrow::Borrow;

impl Call {
    /// # Safety
    /// As for [`Call::answer`].
    #[inline(always)]
    pub unsafe fn answer_for_a_crystal(&self) {
        if !matches!(guard(|| Ok(update(&mut Calculix(self)))), Ok(true)) {
            // SAFETY: the caller's contract.
            unsafe { self.answer::<Crystal>() }
        }
    }
}

/// Only [`Call::answer_for_a_crystal`] makes one, so its contract holds.
struct Calculix<'a>(&'a Call);

struct Found {
    /// The point's state variables.
    old: *const f64,
    new: *mut f64,
    control: Control,
    strain_increment: [f64; 6],
}

impl Host for Calculix<'_> {
    type Found = Found;

    #[inline(always)]
    fn crystal<Q: Four>(&self) -> Option<Crystal> {
        let call = self.0;
        // SAFETY: the contract of `Calculix`.
        unsafe {
            let count = call.constant_count().ok()?;
            let crystal =
                usual::<Q>(boundary::constants(call.elconloc, count, Crystal::LEADING).ok()?)?;
            Some(Crystal {
                frame: local_axes(call.iorien, call.orab, call.pgauss).ok()?,
                ..crystal
            })
        }
    }

    #[inline(always)]
    fn slips<const G: usize>(&self) -> Option<impl Borrow<StoredSlips<G>>> {
        // SAFETY: the contract of `Calculix`; the state is checked for its size and alignment.
        unsafe {
            let (old, new) = self.0.variables(FIRST_INTERNAL + Slips::size(4 * G)).ok()?;
            (old.is_aligned() && new.is_aligned()).then_some(())?;
            Some(&*old.add(FIRST_INTERNAL).cast::<StoredSlips<G>>())
        }
    }

    #[inline(always)]
    fn start(&self, crystal: &Crystal) -> Option<(Start, Found)> {
        let call = self.0;
        // SAFETY: the contract of `Calculix`; each pointer is checked before use.
        unsafe {
            let (old, new) = call.variables(FIRST_INTERNAL).ok()?;
            let (state, flow) = (State::from_array(read(old.cast(), "").ok()?), call.flow().ok()?);
            let strains = call.strains(false, flow).ok()?;
            let control = call.control(crystal, (old, new), flow, &strains.new, &state);
            if control.blend > 0.0 || call.may_have_lost(&state).ok()? {
                return None;
            }
            let (stress, plastic) =
                ((-tensor(call.beta, "").ok()?).into(), Strain::from(state.plastic_strain));
            let start = Start {
                increment: Increment { strain: (strains.new - plastic).into(), stress, state },
                earlier_strain: Some((strains.old - plastic).into()),
                flow: control.flow,
            };
            let strain_increment = (strains.new - strains.old).into();
            Some((start, Found { old, new, control, strain_increment }))
        }
    }

    #[inline(always)]
    fn write<const G: usize>(
        &mut self,
        crystal: &Crystal,
        (_, found): &(Start, Found),
        &End { stress, state, ref tangent }: &End<6>,
        slips: Option<&StoredSlips<G>>,
    ) {
        let (call, control) = (self.0, &found.control);
        // SAFETY: `slips` has checked the state and the other outputs.
        unsafe {
            let old = found.old.add(FIRST_INTERNAL).cast::<StoredSlips<G>>();
            let new = found.new.add(FIRST_INTERNAL).cast::<StoredSlips<G>>();
            if let Some(slips) = slips {
                *new = *slips;
                call.write(found.new, control, (stress, state), &pack(tangent));
                let threshold = crystal.threshold.at(&state);
                call.warn_if_coarse(control, &found.strain_increment, threshold, &state);
            } else {
                call.write(found.new, control, (stress, state), &upper(tangent));
                // In parts, which are short enough to be copied with no call.
                ((*new).total, (*new).last) = ((*old).total, [[0.0; 4]; G]);
                ((*new).hardening, (*new).angles) = ((*old).hardening, (*old).angles);
                (*new).resumes = 0.0;
            }
        }
    }
}

/// Of a symmetric matrix, by columns.
#[inline(always)]
fn upper(columns: &[[f64; 6]; 6]) -> [f64; 21] {
    let mut packed = [0.0; 21];
    for j in 0..6 {
        // Each column's excess is overwritten by the next.
        packed[j * (j + 1) / 2..][..6].copy_from_slice(&columns[j]);
    }
    packed
}
