//! What every entry does at the C boundary: catch panics, and check pointers before use.

use crate::Error;
use crate::model::blocks::Leading;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The factor that a refused call asks the host to cut its increment by.
const CUTBACK: f64 = 0.25;

#[inline(always)]
pub fn guard<T>(body: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Error::Internal))
}

#[inline(always)]
pub fn present<T>(pointer: *const T, name: &'static str) -> Result<(), Error> {
    if pointer.is_null() { Err(Error::NullPointer(name)) } else { Ok(()) }
}

/// Old Fortran packs `COMMON` blocks, so nothing here assumes alignment.
///
/// # Safety
/// `pointer` is null or readable.
#[inline(always)]
pub unsafe fn read<T>(pointer: *const T, name: &'static str) -> Result<T, Error> {
    present(pointer, name)?;
    // SAFETY: not null, so readable.
    Ok(unsafe { pointer.read_unaligned() })
}

/// Writes an output that the host may leave out.
///
/// # Safety
/// `pointer` is null or writable.
#[inline(always)]
pub unsafe fn write_optional<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: not null, so writable.
        unsafe { pointer.write_unaligned(value) };
    }
}

/// # Safety
/// `pointer` is null or holds `count` values, which do not change during `'a`.
#[inline(always)]
pub unsafe fn constants<'a>(
    pointer: *const f64,
    count: i64,
    leading: Leading,
) -> Result<&'a [f64], Error> {
    if count < leading.count as i64 {
        return Err(Error::MissingConstants {
            what: leading.names,
            given: count,
            needed: leading.count,
        });
    }
    present(pointer, "PROPS")?;
    if !pointer.is_aligned() {
        let (name, value) = ("the address of PROPS, modulo 8,", (pointer.addr() % 8) as f64);
        return Err(Error::Argument { name, value, allowed: "0" });
    }
    // SAFETY: aligned, not null, and long enough by the caller's contract.
    Ok(unsafe { std::slice::from_raw_parts(pointer, count as usize) })
}

#[inline(always)]
pub fn enough_state(given: i32, needed: usize) -> Result<(), Error> {
    if given < needed as i32 {
        Err(Error::StateSize { given: given.into(), needed })
    } else {
        Ok(())
    }
}

/// Fills an output with NaN, so that a host which ignores the refusal cannot go on unawares.
///
/// # Safety
/// `pointer` is null or holds `count` values.
pub unsafe fn fill_with_nan(pointer: *mut f64, count: usize) {
    for i in 0..if pointer.is_null() { 0 } else { count } {
        // SAFETY: within the caller's array.
        unsafe { pointer.add(i).write_unaligned(f64::NAN) };
    }
}

/// # Safety
/// `pnewdt` is null or valid.
pub unsafe fn ask_for_cutback(pnewdt: *mut f64) {
    // SAFETY: the caller's contract.
    unsafe {
        // Points may share it, and another may have asked for less.
        if !read(pnewdt, "PNEWDT").is_ok_and(|asked| asked > 0.0 && asked < CUTBACK) {
            write_optional(pnewdt, CUTBACK);
        }
    }
}
