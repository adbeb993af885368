//! The principal axes of a symmetric tensor, by Jacobi's rotations.
//!
//! They stay at right angles to the last digit where eigenvalues meet, and from a near guess they
//! take a fraction of the time of a general eigensolver.

use nalgebra::{Matrix3, Vector3};

/// Each sweep squares the error, so a finite tensor needs five at most.
const MOST_SWEEPS: usize = 12;

/// The eigenvalues, rising, and the eigenvectors as columns. `axes` is a guess at those: any rotation.
pub fn principal(tensor: &Matrix3<f64>, mut axes: Matrix3<f64>) -> (Vector3<f64>, Matrix3<f64>) {
    let turned = axes.transpose() * tensor * axes;
    // Shear i lies in the plane of the other two axes.
    let (mut direct, mut shear) = (turned.diagonal(), [turned.m23, turned.m13, turned.m12]);
    let negligible = 1e-17 * turned.amax() + 1e-100;
    for _ in 0..MOST_SWEEPS {
        if shear.iter().all(|value| value.abs() <= negligible) {
            break;
        }
        for (a, b, c) in [(0, 1, 2), (0, 2, 1), (1, 2, 0)] {
            if shear[c].abs() <= negligible {
                continue;
            }
            let half_gap = 0.5 * (direct[b] - direct[a]);
            let radius = (half_gap * half_gap + shear[c] * shear[c]).sqrt();
            let tangent = shear[c] / (half_gap + radius.copysign(half_gap));
            let cosine = (0.5 + 0.5 * half_gap.abs() / radius).sqrt();
            let turn = |x: f64, y: f64| (cosine * (x - tangent * y), cosine * (y + tangent * x));
            (direct[a], direct[b]) =
                (direct[a] - tangent * shear[c], direct[b] + tangent * shear[c]);
            ((shear[b], shear[a]), shear[c]) = (turn(shear[b], shear[a]), 0.0);
            for i in 0..3 {
                (axes[(i, a)], axes[(i, b)]) = turn(axes[(i, a)], axes[(i, b)]);
            }
        }
    }
    for (a, b) in [(0, 1), (1, 2), (0, 1)] {
        if direct[a] > direct[b] {
            direct.swap_rows(a, b);
            axes.swap_columns(a, b);
        }
    }
    (direct, axes)
}
