//! The outline of a section, holes and hollows aside.

use tdp::nalgebra::{Matrix3, Vector2, Vector3};

pub type Spot = Vector2<f64>;

/// A convex polygon, anticlockwise.
#[derive(Default)]
pub struct Hull(Vec<Spot>);

impl Hull {
    /// Andrew's monotone chain.
    pub fn of(mut spots: Vec<Spot>) -> Self {
        spots.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let mut corners = Vec::new();
        for _ in 0..2 {
            let mut chain: Vec<Spot> = Vec::new();
            for spot in &spots {
                while chain.last_chunk().is_some_and(|[a, b]| (b - a).perp(&(spot - a)) <= 0.0) {
                    chain.pop();
                }
                chain.push(*spot);
            }
            chain.pop();
            corners.extend(chain);
            spots.reverse();
        }
        Self(corners)
    }

    pub fn corners(&self) -> impl Iterator<Item = &Spot> {
        self.0.iter()
    }

    fn sides(&self) -> impl Iterator<Item = (Spot, Spot)> {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(&from, to)| (from, to - from))
    }

    pub fn area(&self) -> f64 {
        self.sides().map(|(from, side)| 0.5 * (from - self.0[0]).perp(&side)).sum()
    }

    /// Whether the spot is outside by more than `margin`.
    pub fn excludes(&self, spot: &Spot, margin: f64) -> bool {
        // A side as short as round-off points anywhere.
        let mut sides = self.sides().filter(|(_, side)| side.norm() > margin);
        sides.any(|(from, side)| (spot - from).perp(&side) > margin * side.norm())
    }

    /// The centre and the radius of the circle through its corners, if they are within this share of one.
    pub fn circle(&self, share: f64) -> Option<(Spot, f64)> {
        let origin = *self.0.first().filter(|_| self.0.len() >= 4)?;
        // 2 c·x + r² − c² = x², by least squares.
        let (mut matrix, mut right) = (Matrix3::zeros(), Vector3::zeros());
        for x in self.0.iter().map(|spot| spot - origin) {
            let row = (2.0 * x).push(1.0);
            matrix += row * row.transpose();
            right += row * x.norm_squared();
        }
        let solution = matrix.lu().solve(&right)?;
        let (centre, radius) =
            (origin + solution.xy(), (solution.z + solution.xy().norm_squared()).sqrt());
        let fits = |spot: &Spot| ((spot - centre).norm() - radius).abs() <= share * radius;
        self.0.iter().all(fits).then_some((centre, radius))
    }
}
