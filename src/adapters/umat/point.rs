//! One point's arrays in a UMAT call.

use crate::adapters::resolution;
use crate::model::increment::Increment;
use crate::model::state::ALWAYS_WRITTEN;
use crate::{STATE_SIZE, State};

/// After the model's variables, this one counts consecutive coarse increments.
pub(super) const COARSE_RUN: usize = STATE_SIZE;

/// One large increment may be an avalanche; this many in a row are the user's time step.
const LONGEST_AVALANCHE: f64 = 8.0;

#[derive(Clone, Copy)]
pub struct Outputs {
    pub stress: *mut f64,
    pub statev: *mut f64,
    pub ddsdde: *mut f64,
}

/// # Safety
/// For each method, the arrays are not null, and hold `N` components and 13 state variables.
impl Outputs {
    #[inline(always)]
    pub unsafe fn start<const N: usize>(&self, dstran: *const f64) -> Increment<f64, N> {
        // SAFETY: the caller's contract.
        unsafe {
            Increment {
                strain: dstran.cast::<[f64; N]>().read_unaligned(),
                stress: self.stress.cast::<[f64; N]>().read_unaligned(),
                state: State::from_array(self.statev.cast::<[f64; STATE_SIZE]>().read_unaligned()),
            }
        }
    }

    /// The new count of coarse increments, and whether they have spoilt a burst.
    #[inline(always)]
    pub unsafe fn resolution<const N: usize>(
        &self,
        start: &Increment<f64, N>,
        threshold: f64,
        burst: bool,
    ) -> (f64, bool) {
        if !resolution::is_coarse(&start.strain, threshold) {
            return (0.0, false);
        }
        // SAFETY: the caller's contract.
        let before = unsafe { self.statev.add(COARSE_RUN).read_unaligned() };
        let run = if (0.0..1e15).contains(&before) { before + 1.0 } else { 1.0 };
        let from_rest = start.state.elastic_energy == 0.0;
        (run, burst && (run >= LONGEST_AVALANCHE || from_rest))
    }

    #[inline(always)]
    pub unsafe fn write<const N: usize>(
        &self,
        stress: [f64; N],
        state: &State,
        coarse_run: f64,
        whole_state: bool,
    ) {
        let state = state.to_array();
        // SAFETY: the caller's contract.
        unsafe {
            self.statev.add(COARSE_RUN).write_unaligned(coarse_run);
            self.stress.cast::<[f64; N]>().write_unaligned(stress);
            for i in 0..STATE_SIZE {
                if whole_state || ALWAYS_WRITTEN.contains(&i) {
                    self.statev.add(i).write_unaligned(state[i]);
                }
            }
        }
    }

    #[inline(always)]
    pub unsafe fn write_tangent<const N: usize>(&self, columns: [[f64; N]; N]) {
        // SAFETY: the caller's contract.
        unsafe { self.ddsdde.cast::<[[f64; N]; N]>().write_unaligned(columns) };
    }
}
