//! Bunge's angles (φ₁, Φ, φ₂), in degrees: the crystal is turned about z, its new x, and its new z.

use nalgebra::{Matrix3, Rotation3, UnitQuaternion, Vector3};

/// The matrix from the sample's components to the crystal's. Its rows are the crystal's axes.
///
/// ```
/// let axes = tdp::bunge_axes([0.0, 30.0, 0.0]);
/// assert!((axes[(1, 2)] - 0.5).abs() < 1e-15 && (axes[(2, 1)] + 0.5).abs() < 1e-15);
/// ```
pub fn bunge_axes(angles: [f64; 3]) -> Matrix3<f64> {
    let [(s1, c1), (s, c), (s2, c2)] = angles.map(|angle| angle.to_radians().sin_cos());
    Matrix3::from_rows(&[
        [c1 * c2 - s1 * c * s2, s1 * c2 + c1 * c * s2, s * s2].into(),
        [-c1 * s2 - s1 * c * c2, c1 * c * c2 - s1 * s2, s * c2].into(),
        [s1 * s, -c1 * s, c].into(),
    ])
}

/// The inverse of [`bunge_axes`], with Φ from 0 to 180 and the others from 0 to 360.
pub fn bunge_angles(axes: &Matrix3<f64>) -> [f64; 3] {
    // The quaternion keeps its digits at Φ = 0 and 180, where the matrix's entries do not.
    let q = UnitQuaternion::from(Rotation3::from_matrix_unchecked(axes.transpose()));
    let (half_sum, half_difference) = (q.k.atan2(q.w), q.j.atan2(q.i));
    let tilt = 2.0 * q.i.hypot(q.j).atan2(q.w.hypot(q.k));
    [half_sum + half_difference, tilt, half_sum - half_difference]
        .map(|angle| angle.to_degrees().rem_euclid(360.0))
}

/// As rows, the axes of which the first is along `a`, and the second towards `b`. There are none if
/// those are parallel.
#[inline(always)]
pub fn axes_towards(a: &Vector3<f64>, b: &Vector3<f64>) -> Option<Matrix3<f64>> {
    let normal = a.cross(b);
    let (along, across) = (a.norm_squared(), normal.norm_squared());
    if !(across > 1e-20 * along * b.norm_squared() && across.is_normal()) {
        return None;
    }
    let (first, third) = (a * along.sqrt().recip(), normal * across.sqrt().recip());
    Some(Matrix3::from_rows(&[
        first.transpose(),
        third.cross(&first).transpose(),
        third.transpose(),
    ]))
}

/// As rows, the radial, hoop and axial directions at a `point`, about the line from `a` to `b`.
pub fn cylindrical_axes([a, b]: &[Vector3<f64>; 2], point: &Vector3<f64>) -> Option<Matrix3<f64>> {
    let axes = axes_towards(&(b - a), &(point - a))?;
    Some(Matrix3::from_rows(&[axes.row(1), axes.row(2), axes.row(0)]))
}

/// How the two points of an `*ORIENTATION` define a local frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoordinateSystem {
    /// As [`axes_towards`].
    Rectangular,
    /// As [`cylindrical_axes`].
    Cylindrical,
}

impl CoordinateSystem {
    /// As rows, the local axes at a `position`. There are none if the points do not give three.
    ///
    /// ```
    /// use tdp::{CoordinateSystem, nalgebra::Vector3};
    ///
    /// let about_z = [Vector3::zeros(), Vector3::z()];
    /// let axes = CoordinateSystem::Cylindrical.axes(&about_z, &Vector3::y()).unwrap();
    /// assert_eq!(axes.row(0).transpose(), Vector3::y());
    /// ```
    #[inline(always)]
    pub fn axes(self, points: &[Vector3<f64>; 2], position: &Vector3<f64>) -> Option<Matrix3<f64>> {
        match self {
            Self::Rectangular => axes_towards(&points[0], &points[1]),
            Self::Cylindrical => cylindrical_axes(points, position),
        }
    }
}
