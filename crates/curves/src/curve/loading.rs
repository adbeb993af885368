//! Which way a curve is being loaded, and where that changes.

use std::ops::{Range, RangeInclusive};

/// A stress below this share of the greatest may be slack, or a load cell's offset.
const SLACK: f64 = 0.05;
/// Neither noise nor a burst outside the gauge takes the strain back for so many rows on end.
const STEADY_RETREAT: usize = 10;

/// A stretch of loading into tension or into compression.
struct Leg {
    /// The steps, of which step i goes from row i to row i + 1.
    steps: Range<usize>,
    direction: f64,
}

pub struct Loading<'a> {
    strain: &'a [f64],
    stress: &'a [f64],
    slack: f64,
    /// In order, and never none.
    legs: Vec<Leg>,
}

impl<'a> Loading<'a> {
    /// A leg ends at its furthest strain, but only if the stress then changes sides: a burst
    /// outside the gauge takes the strain back too.
    pub fn new(strain: &'a [f64], stress: &'a [f64]) -> Self {
        let slack = SLACK * stress.iter().fold(0.0, |peak, stress| stress.abs().max(peak));
        let mut direction = stress.iter().find(|s| s.abs() > slack).map_or(1.0, |s| s.signum());
        let (mut legs, mut start, mut furthest) = (Vec::new(), 0, 0);
        for row in 0..strain.len() {
            if direction * (strain[row] - strain[furthest]) >= 0.0 {
                furthest = row;
            } else if direction * stress[row] < -slack {
                legs.push(Leg { steps: start..furthest, direction });
                (start, furthest, direction) = (furthest, row, -direction);
            }
        }
        // A curve that starts under load may start by leaving that side.
        legs.retain(|leg| !leg.steps.is_empty());
        legs.push(Leg { steps: start..strain.len().saturating_sub(1), direction });
        Self { strain, stress, slack, legs }
    }

    fn leg(&self, step: usize) -> &Leg {
        &self.legs[self.legs.partition_point(|leg| leg.steps.start <= step) - 1]
    }

    /// 1 where the step belongs to a loading into tension, and −1 into compression.
    pub fn direction(&self, step: usize) -> f64 {
        self.leg(step).direction
    }

    /// The rows of each, with its direction.
    pub fn legs(&self) -> impl Iterator<Item = (RangeInclusive<usize>, f64)> {
        self.legs.iter().map(|leg| (leg.steps.start..=leg.steps.end, leg.direction))
    }

    pub fn changes_sides(&self) -> bool {
        self.legs.len() > 1
    }

    /// The stresses up to the first change of sides, as if that loading were tensile.
    pub fn first_stresses(&self) -> impl Iterator<Item = f64> {
        let Leg { steps, direction } = &self.legs[0];
        self.stress.iter().take(steps.end + 1).map(move |stress| direction * stress)
    }

    /// The first row from `from` on at which the loading turns back, if only for a partial unloading.
    pub fn reversal(&self, from: usize, young: f64) -> Option<usize> {
        let Leg { steps, direction } = self.leg(from);
        let back = |values: &[f64], from: usize, to: usize| direction * (values[from] - values[to]);
        let (mut furthest, mut retreating) = (from, 0);
        for row in from + 1..=steps.end {
            retreating = if back(self.strain, row - 1, row) > 0.0 { retreating + 1 } else { 0 };
            if back(self.strain, furthest, row) <= 0.0 {
                furthest = row;
            }
            // The lesser of the two, since a burst lowers the stress alone and noise moves either.
            let unloaded =
                back(self.stress, furthest, row).min(young * back(self.strain, furthest, row));
            let half = 0.5 * self.stress[furthest].abs();
            if unloaded > self.slack && (unloaded > half || retreating >= STEADY_RETREAT) {
                return Some(furthest);
            }
        }
        (steps.end + 1 < self.strain.len()).then_some(steps.end)
    }
}
