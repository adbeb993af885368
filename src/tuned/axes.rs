//! A crystal's axes from its angles. A library's sines would take most of an elastic call.

use super::four::Four;
use crate::Crystal;

/// Adding this and taking it away again rounds a number to a whole one.
const ROUNDING: f64 = 6_755_399_441_055_744.0;
const LARGEST_ANGLE: f64 = 1e9;

/// A matrix by rows, with 0 in each fourth lane.
pub type Rows<Q> = [Q; 3];

/// Taylor's coefficients (−1)ᵏ / (2k + `odd`)!, which up to 90° leave less than a rounding error.
const fn taylor(odd: usize) -> [f64; 11] {
    let (mut terms, mut k) = ([1.0; 11], 1);
    while k < 11 {
        terms[k] = -terms[k - 1] / ((2 * k + odd) * (2 * k + odd - 1)) as f64;
        k += 1;
    }
    terms
}

#[inline(always)]
fn series<Q: Four>(c: [f64; 11], y: Q) -> Q {
    let mut pairs = [y; 5];
    for k in 0..5 {
        pairs[k] = Q::splat(c[2 * k + 1]) + Q::splat(c[2 * k + 2]) * y;
    }
    let (y2, y4) = (y * y, (y * y) * (y * y));
    ((pairs[0] + pairs[1] * y2) + (pairs[2] + pairs[3] * y2 + pairs[4] * y4) * y4) * y
        + Q::splat(c[0])
}

#[inline(always)]
fn nearest<Q: Four>(value: Q) -> Q {
    (value + Q::splat(ROUNDING)) - Q::splat(ROUNDING)
}

#[inline(always)]
fn of_angles<Q: Four>([first, tilt, last]: [f64; 3]) -> Rows<Q> {
    let angles = Q::new([first, tilt, last, 0.0]);
    let half_turns = nearest(angles * Q::splat(1.0 / 180.0));
    let x = (angles - Q::splat(180.0) * half_turns) * Q::splat(1f64.to_radians());
    let odd = half_turns - Q::splat(2.0) * nearest(half_turns * Q::splat(0.5));
    let sign = Q::splat(1.0) - Q::splat(2.0) * odd * odd;
    let sines = series(const { taylor(1) }, x * x) * (x * sign);
    let cosines = series(const { taylor(0) }, x * x) * sign;

    // The line of nodes, and the axis across it before and after the tilt. The fourth sine is 0.
    let ([s1, _, _, zero], c1) = (sines.lanes(), cosines.lanes()[0]);
    let nodes = Q::new([c1, s1, zero, zero]);
    let across = nodes.pick([1, 0, 2, 3]) * Q::new([-1.0, 1.0, 0.0, 0.0]);
    let z = Q::new([0.0, 0.0, 1.0, 0.0]);
    let tilted = cosines.lane(1) * across + sines.lane(1) * z;
    [
        cosines.lane(2) * nodes + sines.lane(2) * tilted,
        cosines.lane(2) * tilted - sines.lane(2) * nodes,
        cosines.lane(1) * z - sines.lane(1) * across,
    ]
}

#[inline(always)]
pub fn times<Q: Four>(row: Q, matrix: &Rows<Q>) -> Q {
    row.lane(0) * matrix[0] + row.lane(1) * matrix[1] + row.lane(2) * matrix[2]
}

#[inline(always)]
fn product<Q: Four>([a, b, c]: Rows<Q>, matrix: &Rows<Q>) -> Rows<Q> {
    [times(a, matrix), times(b, matrix), times(c, matrix)]
}

#[inline(always)]
pub fn transposed<Q: Four>([a, b, c]: &Rows<Q>) -> Rows<Q> {
    let (a, b, c) = (a.lanes(), b.lanes(), c.lanes());
    [
        Q::new([a[0], b[0], c[0], 0.0]),
        Q::new([a[1], b[1], c[1], 0.0]),
        Q::new([a[2], b[2], c[2], 0.0]),
    ]
}

/// At a point with these angles of its `own`; `None` if they are huge, or no numbers.
#[inline(always)]
pub fn of<Q: Four>(crystal: &Crystal, own: [f64; 3]) -> Option<Rows<Q>> {
    let size = own[0].abs() + own[1].abs() + own[2].abs();
    let mut axes = of_angles(crystal.angles);
    if size != 0.0 {
        (size <= LARGEST_ANGLE).then_some(())?;
        axes = product(axes, &of_angles(own));
    }
    if let Some(frame) = &crystal.frame {
        let mut rows = axes;
        for i in 0..3 {
            rows[i] = Q::new([frame[(i, 0)], frame[(i, 1)], frame[(i, 2)], 0.0]);
        }
        axes = product(axes, &rows);
    }
    Some(axes)
}
