//! The shape functions of the isoparametric elements, and rules that integrate them.

use super::grid::Point;
use super::kind::Kind;
use super::shape::Shape;
use std::sync::OnceLock;
use tdp::nalgebra::DMatrix;

/// The shape functions at one point of the reference element.
pub struct Sample {
    pub weight: f64,
    pub values: Vec<f64>,
    pub gradients: Vec<Point>,
}

pub struct Basis {
    powers: Vec<[i32; 3]>,
    /// Of each monomial (row) in each node's function (column).
    coefficients: DMatrix<f64>,
    /// A rule for the whole element.
    pub samples: Vec<Sample>,
}

pub fn corner(shape: Shape, index: usize) -> Point {
    Point::from(shape.corners()[index].map(f64::from))
}

fn monomial(powers: [i32; 3], at: &Point) -> f64 {
    (0..3).map(|i| at[i].powi(powers[i].max(0))).product()
}

impl Basis {
    pub fn of(kind: &Kind) -> &'static Self {
        static ALL: [OnceLock<Basis>; 12] = [const { OnceLock::new() }; 12];
        ALL[2 * kind.shape as usize + usize::from(kind.quadratic)].get_or_init(|| Self::new(kind))
    }

    fn new(kind: &Kind) -> Self {
        let shape = kind.shape;
        // Linear on each factor, or, in a quadratic element, on all but one.
        let belongs = |powers: &[i32; 3]| {
            let mut rest = powers.iter();
            let degrees = shape.factors().iter().map(|&size| rest.by_ref().take(size).sum::<i32>());
            let excess: i32 = degrees.map(|degree| (degree - 1).max(0)).sum();
            excess <= kind.quadratic.into() && rest.all(|&power| power == 0)
        };
        let powers: Vec<_> = (0..27).map(|i| [i % 3, i / 3 % 3, i / 9]).filter(belongs).collect();
        let corners = (0..shape.corners().len()).map(|i| corner(shape, i));
        let middles =
            shape.edges().iter().map(|&[a, b]| (corner(shape, a) + corner(shape, b)) / 2.0);
        let (nodes, count): (Vec<Point>, _) = (corners.chain(middles).collect(), kind.nodes());
        let at_nodes = DMatrix::from_fn(count, count, |node, i| monomial(powers[i], &nodes[node]));
        let coefficients = at_nodes.try_inverse().expect("the nodes determine the polynomial");
        let mut basis = Self { powers, coefficients, samples: Vec::new() };
        basis.samples = rule(kind).iter().map(|(at, weight)| basis.sample(at, *weight)).collect();
        basis
    }

    pub fn sample(&self, at: &Point, weight: f64) -> Sample {
        let count = self.powers.len();
        let (mut values, mut gradients) = (vec![0.0; count], vec![Point::zeros(); count]);
        for (&powers, row) in self.powers.iter().zip(self.coefficients.row_iter()) {
            let slope = |i: usize| {
                let mut lowered = powers;
                lowered[i] -= 1;
                f64::from(powers[i]) * monomial(lowered, at)
            };
            let (value, gradient) = (monomial(powers, at), Point::from_fn(|i, _| slope(i)));
            for node in 0..count {
                values[node] += row[node] * value;
                gradients[node] += row[node] * gradient;
            }
        }
        Sample { weight, values, gradients }
    }
}

/// Grundmann and Möller's rule for cubics on a simplex. The weights sum to 1.
pub fn cubic_rule(corners: &[Point]) -> Vec<(Point, f64)> {
    let (sum, n) = (corners.iter().sum::<Point>(), corners.len() as f64);
    let outer = (n + 2.0).powi(2) / (4.0 * n * (n + 1.0));
    let points = corners.iter().map(|corner| ((sum + 2.0 * corner) / (n + 2.0), outer));
    points.chain([(sum / n, 1.0 - n * outer)]).collect()
}

/// The product of a rule for each factor: exact for a straight-edged element's volume and mean strain.
fn rule(kind: &Kind) -> Vec<(Point, f64)> {
    let (mut product, mut first) = (vec![(Point::zeros(), 1.0)], 0);
    for &size in kind.shape.factors() {
        let axes = (first..first + size).map(|axis| Point::ith(axis, 1.0));
        let corners: Vec<Point> = axes.chain([Point::zeros()]).collect();
        let gauss = |offset: f64, weight: f64| (corners[0] * (0.5 + offset), weight);
        let factor = match (size, kind.quadratic) {
            (1, false) => [-1.0, 1.0].map(|side| gauss(side / 12f64.sqrt(), 0.5)).to_vec(),
            (1, true) => {
                let [low, high] = [-1.0, 1.0].map(|side| gauss(side * 0.15f64.sqrt(), 5.0 / 18.0));
                vec![low, gauss(0.0, 8.0 / 18.0), high]
            }
            (_, false) => vec![(corners.iter().sum::<Point>() / corners.len() as f64, 1.0)],
            (_, true) => cubic_rule(&corners),
        };
        let measure = 1.0 / (1..=size).product::<usize>() as f64;
        product = (product.iter())
            .flat_map(|(at, w)| factor.iter().map(move |(more, v)| (at + more, w * v * measure)))
            .collect();
        first += size;
    }
    product
}
