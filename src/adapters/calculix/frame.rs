//! The local frame of an `*ORIENTATION`. CalculiX gives global tensors, and leaves it to the material.

use crate::adapters::boundary::{present, read};
use crate::{CoordinateSystem, Error};
use nalgebra::Matrix3;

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
        let (system, position) = if kind < 0.0 {
            (CoordinateSystem::Cylindrical, read(pgauss.cast(), "pgauss")?)
        } else {
            (CoordinateSystem::Rectangular, [0.0; 3])
        };
        let axes = system.axes(&[a.into(), [bx, by, bz].into()], &position.into());
        axes.map(Some).ok_or(Error::Argument {
            name: "the number of an *ORIENTATION",
            value: number.into(),
            allowed: "that of one with three distinct axes at this point",
        })
    }
}
