//! The local frame of an `*ORIENTATION`. CalculiX gives global tensors, and leaves it to the material.

use crate::adapters::boundary::{present, read};
use crate::{Error, axes_towards, cylindrical_axes};
use nalgebra::{Matrix3, Vector3};

/// Its axes as rows, or `None` if the element has no orientation.
///
/// # Safety
/// The pointers are null, or as CalculiX's `umat_user` has them.
#[inline(always)]
pub unsafe fn local_axes(
    iorien: *const i32,
    orab: *const f64,
    pgauss: *const f64,
) -> Result<Option<Matrix3<f64>>, Error> {
    // SAFETY: the caller's contract; `orab` has seven numbers for each orientation.
    unsafe {
        let number = read(iorien, "iorien")?;
        if number < 1 {
            return Ok(None);
        }
        present(orab, "orab")?;
        let [a @ .., bx, by, bz, kind] =
            read(orab.cast::<[f64; 7]>().add(number as usize - 1), "orab")?;
        let (a, b) = (Vector3::from(a), Vector3::new(bx, by, bz));
        let axes = if kind < 0.0 {
            cylindrical_axes(&[a, b], &read(pgauss.cast::<[f64; 3]>(), "pgauss")?.into())
        } else {
            axes_towards(&a, &b)
        };
        axes.map(Some).ok_or(Error::Argument {
            name: "the number of an *ORIENTATION",
            value: number.into(),
            allowed: "that of one with three distinct axes at this point",
        })
    }
}
