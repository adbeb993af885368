//! Controls CalculiX's Newton iteration from inside one integration point.
//!
//! A structure of this material has many equilibria, and the starting guess selects one. The
//! paper starts from the increment's elastic solution; CalculiX extrapolates the last increment,
//! burst included. Answering the first call elastically brings it back to the paper's start.
//!
//! Newton can also cycle for ever. The secant of `model::overshoot` ends most cycles at once. For
//! the rest there is a slower rescue: the elastic stiffness bounds the potential's curvature, so
//! moving the tangent towards it restores descent, and changes no stress. A law with several
//! solutions must also start from its last one, or the energy could rise again.

use crate::model::increment::Flow;
use crate::model::law::Law;

/// The calls in which the tangent stays exact, so that a coarse reversal converges quadratically.
const EXACT_CALLS: f64 = 16.0;
/// A return to within this share of the amplitude is a repetition. A cycle is approached only
/// linearly, so it never repeats exactly.
const BACK: f64 = 1e-5;
/// In between, the iterate must leave by this share of the amplitude.
const AWAY: f64 = 0.1;
/// A relative amplitude below this may be round-off.
const LEAST_AMPLITUDE: f64 = 1e-7;
/// Away and back, twice.
const CYCLE: f64 = 4.0;
/// The calls between two checks for a cycle.
const WINDOW: u32 = 32;
/// Points that have seen the cycle wait for a multiple of this, and act together. One that acted
/// early would hide the repetition from those at the cycle's heart, which see it last.
const RESCUE_PERIOD: f64 = 160.0;
/// For wandering that never repeats. The authors' program gives up at this count.
const MOST_CALLS: f64 = 500.0;
/// The share of the elastic stiffness gained with each further call.
const BLEND_RATE: f64 = 0.01;

/// What one call is to do.
pub struct Control {
    pub detector: CycleDetector,
    /// The first call of an increment is answered elastically, and late ones may get the secant.
    pub flow: Flow,
    /// So the second is at the increment's elastic solution.
    pub is_second: bool,
    /// The share of the elastic stiffness in the tangent, which is above 0 in a rescue.
    pub blend: f64,
}

impl Control {
    /// From the detector as the increment began, and as it is, and the flow that CalculiX `asked` for.
    /// A call with no `elastic_strain` is not counted.
    #[inline(always)]
    pub fn new<L: Law>(
        [start, mut detector]: [CycleDetector; 2],
        asked: Flow,
        threshold: f64,
        elastic_strain: Option<[f64; 6]>,
    ) -> Self {
        let call = match &elastic_strain {
            Some(strain) if threshold > 0.0 || L::HAS_SEVERAL_SOLUTIONS => {
                detector.observe(&start, strain)
            }
            _ => 0.0,
        };
        let flow = match asked {
            // Classical plasticity is better off with the predictor.
            _ if call == 1.0 && threshold > 0.0 => Flow::Forbidden,
            // Among a law's several solutions the secant chooses by rounding, and the slow rescue repeats.
            Flow::Allowed if call > EXACT_CALLS && !L::HAS_SEVERAL_SOLUTIONS => Flow::WithSecant,
            _ => asked,
        };
        Self { detector, flow, is_second: call == 2.0, blend: detector.blend(&start) }
    }
}

/// Four state variables. CalculiX keeps the end-of-increment ones between iterations.
#[derive(Clone, Copy)]
pub struct CycleDetector {
    /// Counts on through the whole analysis. CalculiX starts an increment, and every new attempt
    /// at it, with the two state arrays equal, so the difference counts this attempt's calls.
    calls: f64,
    /// An earlier iterate to compare with.
    reference: f64,
    /// The farthest that the iterate has been from the reference.
    amplitude: f64,
    /// The moves away from the reference and back; in a rescue, minus the call at which it begins.
    moves: f64,
}

impl CycleDetector {
    pub(super) const SIZE: usize = 4;

    #[inline(always)]
    pub fn from_array([calls, reference, amplitude, moves]: [f64; Self::SIZE]) -> Self {
        Self {
            calls: if (0.0..1e15).contains(&calls) { calls } else { 0.0 },
            reference,
            amplitude,
            moves,
        }
    }

    pub fn to_array(self) -> [f64; Self::SIZE] {
        [self.calls, self.reference, self.amplitude, self.moves]
    }

    /// Records a call, and returns its number in the increment, from 1. `start` is the detector as the increment began.
    #[inline(always)]
    fn observe(&mut self, start: &Self, elastic_strain: &[f64; 6]) -> f64 {
        // Unequal weights tell mirrored strains apart.
        let iterate: f64 =
            elastic_strain.iter().zip(7..).map(|(e, weight)| e * e * weight as f64).sum();
        if self.calls <= start.calls {
            *self = Self { calls: start.calls, reference: iterate, amplitude: 0.0, moves: 0.0 };
        }
        self.calls += 1.0;
        let call = self.calls - start.calls;
        if self.moves >= 0.0 {
            self.look_for_cycle(call, iterate);
        }
        call
    }

    #[inline(always)]
    fn blend(&self, start: &Self) -> f64 {
        let call = self.calls - start.calls;
        let is_rescued = self.moves < 0.0 && call > 0.0;
        if is_rescued { (BLEND_RATE * (call + self.moves + 1.0)).clamp(0.0, 1.0) } else { 0.0 }
    }

    #[inline(always)]
    fn look_for_cycle(&mut self, call: f64, iterate: f64) {
        let distance = (iterate - self.reference).abs();
        self.amplitude = self.amplitude.max(distance);
        let moved = match self.moves as u32 % 2 {
            0 => distance > (AWAY * self.amplitude).max(LEAST_AMPLITUDE * self.reference),
            _ => distance < BACK * self.amplitude,
        };
        self.moves += f64::from(moved);
        let is_checked = (call as u32).is_multiple_of(WINDOW);
        if call > MOST_CALLS {
            self.moves = -call;
        } else if is_checked && self.moves >= CYCLE {
            self.moves = -(call / RESCUE_PERIOD).ceil() * RESCUE_PERIOD;
        } else if is_checked {
            (self.reference, self.amplitude, self.moves) = (iterate, 0.0, 0.0);
        }
    }
}
