//! Steers CalculiX's Newton iteration from inside one integration point.
//!
//! A structure of this material has many equilibria, and the starting guess selects one. The
//! paper starts from the increment's elastic solution; CalculiX extrapolates the last increment,
//! burst included. Answering the first call elastically brings it back to the paper's start.
//!
//! Newton can also cycle for ever. The secant of `model::overshoot` ends most cycles at once. For
//! the rest there is a slower rescue: the elastic stiffness bounds the potential's curvature, so
//! moving the tangent towards it restores descent, and changes no stress. A law with several
//! answers must also start from its last one, or the energy could rise again.

/// The calls in which the tangent stays exact, so that a coarse reversal converges quadratically.
const EXACT_CALLS: f64 = 16.0;
/// A return to within this share of the swing is a repetition. A cycle is approached only
/// linearly, so it never repeats exactly.
const BACK: f64 = 1e-5;
/// In between, the iterate must leave by this share of the swing.
const AWAY: f64 = 0.1;
/// A relative swing below this may be round-off.
const LEAST_SWING: f64 = 1e-7;
/// Away and back, twice.
const CYCLE: f64 = 4.0;
/// The calls between two verdicts.
const WINDOW: u32 = 32;
/// Points that have seen the cycle wait for a multiple of this, and act together. One that acted
/// early would hide the repetition from those at the cycle's heart, which see it last.
const MUSTER: f64 = 160.0;
/// For wandering that never repeats. The authors' program gives up at this count.
const PATIENCE: f64 = 500.0;
/// The share of the elastic stiffness gained with each further call.
const BLEND_RATE: f64 = 0.01;

/// What one call is to do.
pub struct Steering {
    pub watch: Watch,
    /// The first call of an increment is answered elastically.
    pub is_first: bool,
    /// So the second is at the increment's elastic solution.
    pub is_second: bool,
    /// Whether a point that has overshot gets the secant.
    pub breaks_cycles: bool,
    /// The share of the elastic stiffness in the tangent, which is above 0 in a rescue.
    pub blend: f64,
}

impl Steering {
    /// From the watch as the increment began, and as it is. A call with no `elastic_strain` is not counted.
    #[inline(always)]
    pub fn new([start, mut watch]: [Watch; 2], elastic_strain: Option<[f64; 6]>) -> Self {
        let call = match &elastic_strain {
            Some(strain) => watch.observe(&start, strain),
            None => 0.0,
        };
        let (breaks_cycles, blend) = (call > EXACT_CALLS, watch.blend(&start));
        Self { watch, is_first: call == 1.0, is_second: call == 2.0, breaks_cycles, blend }
    }
}

/// Four state variables. CalculiX keeps the end-of-increment ones between iterations.
#[derive(Clone, Copy)]
pub struct Watch {
    /// Counts on through the whole analysis. CalculiX starts an increment, and every new attempt
    /// at it, with the two state arrays equal, so the difference counts this attempt's calls.
    calls: f64,
    /// An earlier iterate to compare with.
    anchor: f64,
    /// The farthest that the iterate has been from the anchor.
    swing: f64,
    /// The moves away from the anchor and back; in a rescue, minus the call at which it begins.
    moves: f64,
}

impl Watch {
    pub(super) const SIZE: usize = 4;

    #[inline(always)]
    pub fn from_array([calls, anchor, swing, moves]: [f64; Self::SIZE]) -> Self {
        Self { calls: if (0.0..1e15).contains(&calls) { calls } else { 0.0 }, anchor, swing, moves }
    }

    pub fn to_array(self) -> [f64; Self::SIZE] {
        [self.calls, self.anchor, self.swing, self.moves]
    }

    /// Records a call, and returns its number in the increment, from 1. `start` is the watch as the increment began.
    #[inline(always)]
    fn observe(&mut self, start: &Self, elastic_strain: &[f64; 6]) -> f64 {
        // Unequal weights tell mirrored strains apart.
        let iterate: f64 =
            elastic_strain.iter().zip(7..).map(|(e, weight)| e * e * weight as f64).sum();
        if self.calls <= start.calls {
            *self = Self { calls: start.calls, anchor: iterate, swing: 0.0, moves: 0.0 };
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
        let distance = (iterate - self.anchor).abs();
        self.swing = self.swing.max(distance);
        let moved = match self.moves as u32 % 2 {
            0 => distance > (AWAY * self.swing).max(LEAST_SWING * self.anchor),
            _ => distance < BACK * self.swing,
        };
        self.moves += f64::from(moved);
        let verdict = (call as u32).is_multiple_of(WINDOW);
        if call > PATIENCE {
            self.moves = -call;
        } else if verdict && self.moves >= CYCLE {
            self.moves = -(call / MUSTER).ceil() * MUSTER;
        } else if verdict {
            (self.anchor, self.swing, self.moves) = (iterate, 0.0, 0.0);
        }
    }
}
