//! The commonest UMAT calls of a crystal, with everything else compiled out.

use super::point::Outputs;
use crate::adapters::report::Place;
use crate::adapters::resolution;
use crate::model::crystal::constants::{LEADING, parse};
use crate::model::increment::Flow;
use crate::model::law::{FIRST_OWN, Law};
use crate::tuned::crystal::{Variables, inlined};
use crate::tuned::four::{Four, Portable};
use crate::{Crystal, Extension, STATE_SIZE};

/// The arguments of a solid's call with `K` constants: the eleven, and Voce's block or none.
#[derive(Clone, Copy)]
pub struct Quick<const K: usize> {
    pub point: Outputs,
    pub variables: i32,
    pub dstran: *const f64,
    pub props: *const f64,
    /// NOEL and NPT
    pub place: [*const i32; 2],
}

/// # Safety
/// For each method, as for those of [`Outputs`], with that many `variables`; `props` is aligned.
impl<const K: usize> Quick<K> {
    /// Updates the point, or returns false, having written nothing but the tangent.
    #[inline(always)]
    pub unsafe fn run(&self) -> bool {
        // SAFETY: the caller's contract, and the processor has the features asked for. No
        // operation is fused, so the bits are the same.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                return self.with_avx2();
            }
            self.portably()
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    unsafe fn with_avx2(&self) -> bool {
        // SAFETY: the caller's contract.
        unsafe { self.for_any_lattice::<super::avx2::Avx2>() }
    }

    #[inline(never)]
    unsafe fn portably(&self) -> bool {
        // SAFETY: the caller's contract.
        unsafe { self.for_any_lattice::<Portable>() }
    }

    #[inline(always)]
    unsafe fn for_any_lattice<Q: Four>(&self) -> bool {
        // SAFETY: the caller's contract.
        unsafe {
            let Ok((mut crystal, _)) = parse(&*self.props.cast::<[f64; LEADING.count]>()) else {
                return false;
            };
            if K > LEADING.count {
                let [code, saturation, rate] = *self.props.add(LEADING.count).cast::<[f64; 3]>();
                match crystal.with_saturation(saturation, rate) {
                    Ok(with) if code == f64::from(Extension::Voce as u8) => crystal = with,
                    _ => return false,
                }
            }
            if self.variables < crystal.variables(STATE_SIZE) as i32
                || !(self.point.statev.is_aligned() && self.point.ddsdde.is_aligned())
            {
                return false;
            }
            match crystal.lattice.count() {
                12 => self.update::<Q, 12>(&crystal),
                _ => self.update::<Q, 24>(&crystal),
            }
        }
    }

    #[inline(always)]
    unsafe fn update<Q: Four, const S: usize>(&self, crystal: &Crystal) -> bool {
        // SAFETY: the caller's contract. The state and the tangent are aligned, there is room for
        // `S` systems, and nothing else touches what is borrowed.
        unsafe {
            let (point, own) = (self.point, self.point.statev.add(FIRST_OWN));
            let [total, last, hardening] = &mut *own.cast::<[[f64; S]; 3]>();
            let [angles @ .., resumes] = *own.add(3 * S).cast::<[f64; 4]>();
            let (start, own) =
                (point.start(self.dstran), Variables { total, last, hardening, angles, resumes });
            let tangent = &mut *point.ddsdde.cast();
            let Some((stress, state)) =
                inlined::<Q, S>(crystal, &start, own, Flow::Allowed, tangent)
            else {
                return false;
            };
            let (threshold, burst) = (crystal.threshold.at(&start.state), state.dp > 0.0);
            let (coarse_run, warn) = point.resolution(&start, threshold, burst);
            point.write(stress, &state, coarse_run, burst);
            if warn {
                resolution::warn(
                    start.strain,
                    threshold,
                    Place::read(self.place[0], self.place[1]),
                );
            }
        }
        true
    }
}
