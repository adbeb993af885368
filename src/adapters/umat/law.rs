//! Which law a call is for. Several hosts can look up no name but `umat_`.

use super::call::Call;
use crate::adapters::boundary::{self, read};
use crate::model::blocks::Leading;
use crate::model::law::FIRST_INTERNAL;
use crate::plugin::Plugin;
use crate::{Crystal, Lattice, Material, Slips};

/// As a first constant. No modulus is negative.
const CRYSTAL_MARK: f64 = -2.0;
const MARKED: Leading =
    Leading { count: 1 + Crystal::LEADING.count, names: "-2 and a crystal's own eleven" };
const CRYSTAL_NAME: &[u8] = b"TDP_CRYSTAL";
/// The fewest that a crystal has.
const CRYSTAL_VARIABLES: i32 = (FIRST_INTERNAL + Slips::size(Lattice::Fcc.count())) as i32;

/// # Safety
/// For each method, the pointers must meet the contract of `tdp_umat`.
impl Call {
    #[inline(always)]
    pub(super) unsafe fn answer_for_either_law(&self) {
        // SAFETY: the caller's contract.
        unsafe {
            if self.is_marked() || self.is_named_a_crystal() {
                self.answer_apart_for_a_crystal();
            } else {
                self.general::<Material>();
            }
        }
    }

    /// With or without the mark.
    #[inline(always)]
    pub unsafe fn answer_for_any_crystal(mut self) {
        let count;
        // SAFETY: the caller's contract; a mark is one of the constants.
        unsafe {
            if self.is_marked() {
                count = self.nprops.read_unaligned() - 1;
                if let Err(error) = boundary::constants(self.props, i64::from(count) + 1, MARKED) {
                    return self.refuse(&error);
                }
                (self.props, self.nprops) = (self.props.add(1), &count);
            }
            self.answer_for_a_crystal();
        }
    }

    /// Keeps the crystal's code out of the entry that von Mises shares.
    #[inline(never)]
    unsafe fn answer_apart_for_a_crystal(&self) {
        // SAFETY: the caller's contract.
        unsafe { self.answer_for_any_crystal() }
    }

    #[inline(always)]
    unsafe fn is_marked(&self) -> bool {
        // SAFETY: the caller's contract.
        unsafe {
            read(self.nprops, "").is_ok_and(|count| count > 0)
                && read(self.props, "") == Ok(CRYSTAL_MARK)
        }
    }

    /// A host need not give von Mises a name, so that is read only if the call may be a crystal's.
    #[inline(always)]
    unsafe fn is_named_a_crystal(&self) -> bool {
        // SAFETY: the caller's contract. The name is read no further than its first difference.
        unsafe {
            let count = read(self.nprops, "").unwrap_or(0);
            let Ok(constants) = boundary::constants(self.props, count.into(), Crystal::LEADING)
            else {
                return false;
            };
            let name = self.gradients.cmname.cast::<u8>();
            let is_at = |(i, letter)| name.add(i).read().eq_ignore_ascii_case(letter);
            let is_no_poissons_ratio = constants[1] >= 0.5;
            (is_no_poissons_ratio
                || read(self.nstatv, "").is_ok_and(|given| given >= CRYSTAL_VARIABLES))
                && !name.is_null()
                && CRYSTAL_NAME.iter().enumerate().all(is_at)
        }
    }
}
