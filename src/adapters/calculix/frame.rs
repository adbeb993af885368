//! The local frame of an `*ORIENTATION`. CalculiX gives global tensors, and leaves it to the material.

use crate::Error;
use crate::adapters::boundary::{present, read};
use nalgebra::{Matrix3, Vector3};

/// Its axes as rows, or `None` if the element has no orientation.
///
/// # Safety
/// The pointers are null, or as CalculiX's `umat_user` has them.
pub unsafe fn local_axes(
    iorien: *const i32,
    orab: *const f64,
    pgauss: *const f64,
) -> Result<Option<Matrix3<f64>>, Error> {
    // SAFETY: the caller's contract; `orab` has seven numbers for each orientation.
    let (number, [a, b], centre) = unsafe {
        let number = read(iorien, "iorien")?;
        if number < 1 {
            return Ok(None);
        }
        present(orab, "orab")?;
        let column = orab.add(7 * (number as usize - 1));
        let is_cylindrical = read(column.add(6), "orab")? < 0.0;
        let centre =
            is_cylindrical.then(|| read(pgauss.cast::<[f64; 3]>(), "pgauss")).transpose()?;
        (number, read(column.cast::<[[f64; 3]; 2]>(), "orab")?.map(Vector3::from), centre)
    };
    let unit = |vector: Vector3<f64>, beside: f64| {
        vector.try_normalize(1e-10 * beside).filter(|unit| unit.sum().is_finite()).ok_or(
            Error::Argument {
                name: "the number of an *ORIENTATION",
                value: number.into(),
                allowed: "that of one with three distinct axes at this point",
            },
        )
    };
    let across = |axis: Vector3<f64>, to: Vector3<f64>| unit(to - to.dot(&axis) * axis, to.norm());
    let (first, second) = match centre {
        None => unit(a, 0.0).and_then(|first| Ok((first, across(first, b)?)))?,
        Some(centre) => {
            let axis = unit(b - a, 0.0)?;
            across(axis, Vector3::from(centre) - a).map(|radial| (radial, axis.cross(&radial)))?
        }
    };
    Ok(Some(Matrix3::from_columns(&[first, second, first.cross(&second)]).transpose()))
}
