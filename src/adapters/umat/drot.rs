//! DROT: the increment's rotation in Abaqus, and the material's frame in code_aster and Cast3M.

use crate::adapters::boundary::read;
use nalgebra::Matrix3;

/// Whether it may turn anything: a rotation with zeros below the diagonal is the identity, or
/// a half turn, which no increment makes.
///
/// # Safety
/// It is null, or holds nine values.
#[inline(always)]
pub unsafe fn turns(drot: *const f64) -> bool {
    // SAFETY: the caller's contract.
    unsafe { read(drot.cast::<[u64; 9]>(), "DROT") }.is_ok_and(|r| (r[1] | r[2] | r[5]) << 1 != 0)
}

/// `None` for the identity. Hosts may leave DROT unset, so anything but a rotation is ignored too.
///
/// # Safety
/// As for [`turns`].
#[inline(never)]
pub unsafe fn rotation(drot: *const f64) -> Option<Matrix3<f64>> {
    // SAFETY: the caller's contract.
    let rotation = Matrix3::from(unsafe { read(drot.cast::<[[f64; 3]; 3]>(), "DROT") }.ok()?);
    let is_one = rotation.iter().all(|entry| entry.abs() < 2.0) && rotation.is_orthogonal(1e-5);
    (is_one && rotation != Matrix3::identity()).then_some(rotation)
}
