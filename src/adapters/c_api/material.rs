//! Making and freeing a material, and a point's first state.

use super::status::{TDP_OK, status_of};
use crate::adapters::boundary::{self, guard, present, read};
use crate::adapters::report::Text;
use crate::model::blocks::Leading;
use crate::model::law::Law;
use crate::plugin::Plugin;
use crate::{AnyLaw, Crystal, Error, Material, STATE_SIZE};
use libc::c_char;

/// The number of state variables of a point with no back stress; see `tdp_material_state_size`. All zeros is the virgin state.
pub const TDP_STATE_SIZE: usize = 12;
const _: () = assert!(TDP_STATE_SIZE == STATE_SIZE);

/// A material, or a crystal. It never changes, so threads may share it.
pub struct Handle {
    /// Borrows `constants`, and is never handed out for longer than the handle lives.
    law: AnyLaw<'static>,
    constants: *mut [f64],
}

/// Evaluates an expression with the handle's law, whichever it is.
macro_rules! with_law {
    ($handle:expr, $law:ident => $body:expr) => {
        match $crate::adapters::c_api::material::Handle::law($handle)? {
            $crate::AnyLaw::Mises($law) => $body,
            $crate::AnyLaw::Crystal($law) => $body,
        }
    };
}
pub(super) use with_law;

type Parser = for<'a> fn(&'a [f64]) -> Result<AnyLaw<'a>, Error>;

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: it came from `Box::into_raw`, and its only borrower goes with it.
        drop(unsafe { Box::from_raw(self.constants) });
    }
}

impl Handle {
    fn new(constants: &[f64], parse: Parser) -> Result<Self, Error> {
        parse(constants)?;
        let constants = Box::into_raw(Box::<[f64]>::from(constants));
        // SAFETY: the copy stays in place, unchanged, until the handle is dropped.
        Ok(Self { law: parse(unsafe { &*constants })?, constants })
    }

    /// # Safety
    /// `handle` is null, or came from `tdp_material_new` and is not freed during `'a`.
    #[inline(always)]
    pub unsafe fn law<'a>(handle: *const Self) -> Result<&'a AnyLaw<'a>, Error> {
        // SAFETY: the caller's contract.
        unsafe { handle.as_ref() }.map(|handle| &handle.law).ok_or(Error::NullPointer("material"))
    }
}

/// Makes a material from a deck's constants: E, nu, the yield stress, H, dp_min, then any
/// extensions. They are copied.
///
/// On failure `*material` is null, and `message` names the value and what is allowed.
///
/// # Safety
/// `constants` holds `count` values. `message` is null or has room for `message_size` bytes;
/// 256 are enough, and it always ends in a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_material_new(
    constants: *const f64,
    count: usize,
    material: *mut *mut Handle,
    message: *mut c_char,
    message_size: usize,
) -> i32 {
    let parse: Parser = |constants| Material::from_constants(constants).map(AnyLaw::Mises);
    // SAFETY: the caller's contract.
    unsafe { make((Material::LEADING, parse), constants, count, material, message, message_size) }
}

/// `tdp_material_new` for a crystal: C11, C12, C44, tau_c, h, q, dgamma_min, the lattice and three
/// Bunge angles in degrees, then any extensions. Every function of a material takes it, with
/// `TDP_SOLID`, but for those of large strain.
///
/// # Safety
/// As for `tdp_material_new`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_crystal_new(
    constants: *const f64,
    count: usize,
    material: *mut *mut Handle,
    message: *mut c_char,
    message_size: usize,
) -> i32 {
    let parse: Parser = |constants| Crystal::from_constants(constants).map(AnyLaw::Crystal);
    // SAFETY: the caller's contract.
    unsafe { make((Crystal::LEADING, parse), constants, count, material, message, message_size) }
}

unsafe fn make(
    (leading, parse): (Leading, Parser),
    constants: *const f64,
    count: usize,
    material: *mut *mut Handle,
    message: *mut c_char,
    message_size: usize,
) -> i32 {
    // SAFETY: the caller's contract.
    unsafe {
        let result = guard(|| {
            present(material, "material")?;
            material.write(std::ptr::null_mut());
            let handle =
                Handle::new(boundary::constants(constants, count as i64, leading)?, parse)?;
            material.write(Box::into_raw(Box::new(handle)));
            Ok(())
        });
        if !message.is_null() && message_size > 0 {
            let mut buffer = [0; 256];
            let length = result.map_or_else(
                |error| Text::new(&mut buffer, format_args!("{error}")).length,
                |()| 0,
            );
            let length = length.min(message_size - 1);
            message.copy_from(buffer.as_ptr().cast(), length);
            message.add(length).write(0);
        }
        result.map_or_else(|error| error.status(), |()| TDP_OK)
    }
}

/// Frees a material.
///
/// # Safety
/// `material` is null, or came from `tdp_material_new` and is not used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_material_free(material: *mut Handle) {
    if !material.is_null() {
        // SAFETY: the caller's contract.
        drop(unsafe { Box::from_raw(material) });
    }
}

/// The number of state variables of a point: `TDP_STATE_SIZE`, or 16 and 6 for each back stress.
/// A crystal has 56, or 92 with 24 systems. It is 0 for a null material.
///
/// # Safety
/// `material` is null, or came from `tdp_material_new`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_material_state_size(material: *const Handle) -> usize {
    // SAFETY: the caller's contract.
    guard(|| unsafe { Ok(Handle::law(material)?.state_size()) }).unwrap_or(0)
}

/// Writes the virgin state of a point: zeros, and its threshold if the material has a field.
///
/// # Safety
/// `state` has room for `tdp_material_state_size` values. `position` holds 3, or is null if there is no field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_state_init(
    material: *const Handle,
    position: *const f64,
    state: *mut f64,
) -> i32 {
    // SAFETY: the caller's contract.
    status_of(|| unsafe {
        present(state, "state")?;
        let mut virgin = crate::State::default();
        let (threshold, size) = with_law!(material, law => (law.threshold(), law.state_size()));
        threshold.draw(&mut virgin.threshold, || read(position.cast(), "position"))?;
        state.cast::<[f64; STATE_SIZE]>().write_unaligned(virgin.to_array());
        (STATE_SIZE..size).for_each(|i| state.add(i).write_unaligned(0.0));
        Ok(())
    })
}
