//! Notices increments that are too coarse to resolve bursts.

use crate::results::about::About;
use crate::results::tables::{Burst, Row};

/// The library's own warning, in CalculiX, starts with the same words.
pub const TOPIC: &str = "the increments are too coarse to resolve bursts";
/// The paper's criterion for serrations, as a share of the threshold.
const COARSE: f64 = 0.05;
/// A burst overshoots by up to an increment, so from here on a drop can be half as large again.
const FAR_TOO_COARSE: f64 = 0.5;
const MOST_SPOILT: f64 = 0.2;

#[derive(Default)]
pub struct Resolution {
    /// The elastic strain per unit of time, when last nothing flowed.
    rate: Option<f64>,
    flowing: usize,
    spoilt: usize,
}

impl Resolution {
    /// `bursts` is `None` if the run records none.
    pub fn take(
        &mut self,
        about: &About,
        [before, row]: [&Row; 2],
        bursts: Option<&[Burst]>,
    ) -> Option<String> {
        let law = about.material().filter(|law| law.threshold() > 0.0 && !about.events)?;
        // Explicit dynamics has no iterations, and many increments to a row.
        (row.increment == before.increment + 1 && row.iterations > 0).then_some(())?;
        let (stress, time) = (row.stress?, row.time - before.time);
        let (strain, elastic) =
            (row.strain? - before.strain?, (stress - before.stress?) / about.modulus()?);
        let seems_to_flow = (strain - elastic).abs() > 0.1 * strain.abs()
            && stress.abs().max(before.stress?.abs()) > law.yield_stress();
        if !bursts.map_or(seems_to_flow, |bursts| !bursts.is_empty()) {
            self.rate = Some(elastic.abs() / time);
            return None;
        }
        // A burst itself strains the gauge, by far more than the loading under a force or a soft
        // machine. So the loading is taken from the time.
        let step = self.rate.map_or(strain.abs(), |rate| (rate * time).min(strain.abs()));
        let threshold = law.threshold();
        self.flowing += 1;
        self.spoilt += usize::from(step > FAR_TOO_COARSE * threshold);
        (step > 1.01 * COARSE * threshold).then(|| {
            format!(
                "{TOPIC}: a strain increment of {step:.2e} against dp_min = {threshold:.2e}; keep it under 5% of dp_min (first in increment {})",
                row.increment
            )
        })
    }

    pub fn spoils_statistics(&self) -> bool {
        self.spoilt as f64 > MOST_SPOILT * self.flowing as f64
    }
}
