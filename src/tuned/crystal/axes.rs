//! A crystal's axes from its angles. A library's sines would take most of an elastic call.

use super::four::Four;
use crate::Crystal;

/// Adding this and taking it away again rounds a number to a whole one.
const ROUNDING: f64 = 6_755_399_441_055_744.0;
const LARGEST_ANGLE: f64 = 1e9;

/// A matrix by rows, with 0 in each fourth lane.
pub type Rows<Q> = [Q; 3];

/// Chebyshev's fits, in y = x², of (sin x / x − 1) / y and (cos x − 1) / y. Up to 90°, they are
/// off by less than 1e-17.
const SINE: [f64; 8] = for_degrees(
    1f64.to_radians(),
    [
        -0.166_666_666_666_666_66,
        8.333_333_333_333_316e-3,
        -1.984_126_984_125_497_4e-4,
        2.755_731_921_916_323_4e-6,
        -2.505_210_761_699_618_2e-8,
        1.605_897_731_246_408_7e-10,
        -7.643_970_296_798_572e-13,
        2.731_444_766_986_399_5e-15,
    ],
);
const COSINE: [f64; 8] = for_degrees(
    1.0,
    [
        -0.5,
        4.166_666_666_666_634e-2,
        -1.388_888_888_886_070_9e-3,
        2.480_158_729_244_621_3e-5,
        -2.755_731_776_732_053e-7,
        2.087_663_086_742_299_4e-9,
        -1.146_468_988_572_002_9e-11,
        4.627_675_985_018_171_6e-14,
    ],
);

const fn for_degrees(mut factor: f64, mut terms: [f64; 8]) -> [f64; 8] {
    let mut k = 0;
    while k < 8 {
        factor *= 1f64.to_radians() * 1f64.to_radians();
        terms[k] *= factor;
        k += 1;
    }
    terms
}

#[inline(always)]
fn series<Q: Four>(c: [f64; 8], y: Q) -> Q {
    let (mut pairs, y2) = ([y; 4], y * y);
    for k in 0..4 {
        pairs[k] = Q::splat(c[2 * k]).plus(Q::splat(c[2 * k + 1]), y);
    }
    pairs[0].plus(pairs[1], y2).plus(pairs[2].plus(pairs[3], y2), y2 * y2)
}

/// To a product.
#[inline(always)]
fn nearest<Q: Four>(value: Q, factor: f64) -> Q {
    Q::splat(ROUNDING).plus(value, Q::splat(factor)) - Q::splat(ROUNDING)
}

#[inline(always)]
fn of_angles<Q: Four>([first, tilt, last]: [f64; 3]) -> Rows<Q> {
    let angles = Q::new([first, tilt, last, 0.0]);
    let half_turns = nearest(angles, 1.0 / 180.0);
    let x = angles.minus(Q::splat(180.0), half_turns);
    let odd = half_turns.minus(Q::splat(2.0), nearest(half_turns, 0.5));
    let sign = Q::splat(1.0).minus(Q::splat(2.0), odd.abs());
    let (y, odd_power) = (x * x, x * sign);
    let sines = (odd_power * Q::splat(1f64.to_radians())).plus(odd_power * y, series(SINE, y));
    let cosines = sign.plus(sign * y, series(COSINE, y));

    // The line of nodes, and the axis across it before and after the tilt. The fourth sine is 0.
    let ([s1, _, _, zero], c1) = (sines.lanes(), cosines.lanes()[0]);
    let nodes = Q::new([c1, s1, zero, zero]);
    let across = nodes.pick([1, 0, 2, 3]) * Q::new([-1.0, 1.0, 0.0, 0.0]);
    let z = Q::new([0.0, 0.0, 1.0, 0.0]);
    let tilted = (sines.lane(1) * z).plus(cosines.lane(1), across);
    [
        (cosines.lane(2) * nodes).plus(sines.lane(2), tilted),
        (cosines.lane(2) * tilted).minus(sines.lane(2), nodes),
        (cosines.lane(1) * z).minus(sines.lane(1), across),
    ]
}

#[inline(always)]
fn product<Q: Four>(mut rows: Rows<Q>, [a, b, c]: Rows<Q>) -> Rows<Q> {
    for row in &mut rows {
        *row = (row.lane(0) * a).plus(row.lane(1), b).plus(row.lane(2), c);
    }
    rows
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

#[inline(always)]
fn is_zero([first, tilt, last]: [f64; 3]) -> bool {
    (first.to_bits() | tilt.to_bits() | last.to_bits()) << 1 == 0
}

/// At a point with these angles of its `own`; `None` if they are huge, or no numbers.
#[inline(always)]
pub fn of<Q: Four>(crystal: &Crystal, own: [f64; 3]) -> Option<Rows<Q>> {
    // Most crystals have only one of the three turns.
    let mut axes = None;
    if let Some(frame) = &crystal.frame {
        let mut rows = [Q::splat(0.0); 3];
        for i in 0..3 {
            rows[i] = Q::new([frame[(i, 0)], frame[(i, 1)], frame[(i, 2)], 0.0]);
        }
        axes = Some(rows);
    }
    if !is_zero(own) {
        (own[0].abs() + own[1].abs() + own[2].abs() <= LARGEST_ANGLE).then_some(())?;
        axes = Some(turned(axes, own));
    }
    match axes {
        Some(axes) if is_zero(crystal.angles) => Some(axes),
        _ => Some(turned(axes, crystal.angles)),
    }
}

#[inline(always)]
fn turned<Q: Four>(axes: Option<Rows<Q>>, angles: [f64; 3]) -> Rows<Q> {
    let turn = of_angles(angles);
    match axes {
        Some(axes) => product(turn, axes),
        None => turn,
    }
}
