//! Plane stress, beams and trusses: a 3D law, with the strains across them left free.

use super::law::Response;
use super::tensor::Strain;
use crate::Error;
use nalgebra::{Matrix3, Vector3};

const MOST_CALLS: usize = 200;
/// Of the stress, and of the elastic terms that cancel in it.
const TOLERANCE: f64 = 1e-14;

/// Sets the direct strains from `D` on so that their stresses vanish, by Newton's method with
/// halving, and condenses them out of the tangent.
pub fn solve<const D: usize, M>(
    strain: &mut Strain,
    respond: impl Fn(&Strain) -> Result<Response<M>, Error>,
) -> Result<Response<M>, Error> {
    let mut end = respond(strain)?;
    if D == 3 {
        return Ok(end);
    }
    let residual =
        |end: &Response<M>| Vector3::from_fn(|i, _| if i < D { 0.0 } else { end.stress[i] });
    let mut share = 1.0;
    for _ in 0..MOST_CALLS {
        let size = end.stress.amax() + end.tangent.amax() * strain.amax();
        let error = residual(&end).norm();
        if !(size + error).is_finite() {
            return Err(Error::Overflow);
        }
        // Where round-off stops all progress, a near miss is the answer.
        if error <= size * if share < 1e-3 { 1e4 * TOLERANCE } else { TOLERANCE } {
            for free in D..3 {
                let pivot = end.tangent[(free, free)];
                end.tangent -= end.tangent.column(free) * end.tangent.row(free) / pivot;
            }
            return Ok(end);
        }
        let entry =
            |i: usize, j: usize| if i.min(j) < D { f64::from(i == j) } else { end.tangent[(i, j)] };
        let Some(compliance) = Matrix3::from_fn(entry).try_inverse() else { break };
        let tried = *strain - (share * compliance * residual(&end)).fixed_resize::<6, 1>(0.0);
        let next = respond(&tried)?;
        if residual(&next).norm() < (1.0 - 0.25 * share) * error {
            (*strain, end, share) = (tried, next, 1.0);
        } else {
            share *= 0.5;
        }
    }
    Err(Error::NotConverged)
}
