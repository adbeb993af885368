//! The commonest UMAT calls, with everything else compiled out.

use super::call::Call;
use super::drot::turns;
use super::point::{COARSE_RUN, Outputs};
use crate::adapters::boundary::{self, present, read};
use crate::adapters::resolution;
use crate::model::increment::{Flow, Increment};
use crate::model::law::FIRST_INTERNAL;
use crate::model::mises::constants::parse;
use crate::model::overshoot;
use crate::plugin::Plugin;
use crate::tuned::{Isotropic, Outcome, checksum, kinematic};
use crate::{BackStresses, Curve, Error, Extension, Material, Voce};

/// # Safety
/// For each method, the pointers must meet the contract of `tdp_umat`.
impl Call {
    /// It writes nothing unless it succeeds, and leaves whatever is unusual to `general`.
    #[inline(always)]
    pub(super) unsafe fn quick(&self) -> Result<bool, Error> {
        // SAFETY: the caller's contract.
        unsafe {
            let total = read(self.ntens, "")?;
            self.check_outputs(COARSE_RUN + 1)?;
            present(self.dstran, "")?;
            boundary::constants(self.props, 5, Material::LEADING)?;
            let (direct, count) = (read(self.ndi, "")?, read(self.nprops, "")?);
            if read(self.nshr, "")?.wrapping_add(direct) != total || turns(self.drot) {
                return Ok(false);
            }
            let (point, Self { dstran, props, .. }) = (self.outputs(), *self);
            let has_room = |back_stresses: i32| {
                read(self.nstatv, "").is_ok_and(|given| given >= 16 + 6 * back_stresses)
            };
            let done = match (direct, total, count) {
                (3, 6, 5) => quick::<3, 6, 5>(point, dstran, props),
                (3, 4, 5) => quick::<3, 4, 5>(point, dstran, props),
                (2, 3, 5) => quick::<2, 3, 5>(point, dstran, props),
                (3, 6, 8) => quick::<3, 6, 8>(point, dstran, props),
                (3, 4, 8) => quick::<3, 4, 8>(point, dstran, props),
                (3, 6, 9) if has_room(1) => quick::<3, 6, 9>(point, dstran, props),
                (3, 6, 11) if has_room(2) => quick::<3, 6, 11>(point, dstran, props),
                (3, 6, 13) if has_room(3) => quick::<3, 6, 13>(point, dstran, props),
                _ => false,
            };
            if done {
                self.write_energies();
            }
            Ok(done)
        }
    }
}

/// Updates a point from `K` constants: the paper's five, then Voce's block, or back stresses (with
/// three direct components), or nothing. Or it returns false, having written nothing.
///
/// # Safety
/// As for the methods of [`Outputs`], with room for those back stresses; `props` is aligned, and
/// holds `K` values.
#[inline(always)]
unsafe fn quick<const D: usize, const N: usize, const K: usize>(
    Outputs { stress, statev, ddsdde }: Outputs,
    dstran: *const f64,
    props: *const f64,
) -> bool {
    // One source, compiled with three-operand instructions where the processor has them.
    // No operation is fused, so the bits are the same.
    macro_rules! compiled {
        ($attribute:meta) => {{
            #[$attribute]
            unsafe fn variant<const D: usize, const N: usize, const K: usize>(
                stress: *mut f64,
                statev: *mut f64,
                ddsdde: *mut f64,
                dstran: *const f64,
                props: *const f64,
            ) -> bool {
                // SAFETY: the contract of `quick`.
                unsafe { update::<D, N, K>(Outputs { stress, statev, ddsdde }, dstran, props) }
            }
            // SAFETY: the caller's contract, and the processor has the features asked for.
            unsafe { variant::<D, N, K>(stress, statev, ddsdde, dstran, props) }
        }};
    }
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        return compiled!(target_feature(enable = "avx2"));
    }
    compiled!(inline(never))
}

#[inline(always)]
unsafe fn update<const D: usize, const N: usize, const K: usize>(
    point: Outputs,
    dstran: *const f64,
    props: *const f64,
) -> bool {
    // SAFETY: the contract of `quick`.
    unsafe {
        let Ok((mut material, _)) = parse(&*props.cast::<[f64; 5]>()) else { return false };
        let block = std::slice::from_raw_parts(props.add(5), K - 5);
        match *block {
            [] => {}
            [code, saturation, rate] if code == f64::from(Extension::Voce as u8) => {
                let Ok(with) = material.with_curve(Curve::Voce(Voce { saturation, rate })) else {
                    return false;
                };
                material = with;
            }
            [code, count, _, _, ..] if code == f64::from(Extension::BackStresses as u8) => {
                let rules = block[2..].as_chunks().0;
                return match material.with_back_stresses(rules) {
                    Ok(material) if count == rules.len() as f64 => {
                        with_back_stresses::<N, K>(point, &material, dstran)
                    }
                    _ => false,
                };
            }
            _ => return false,
        }
        let (model, start) = (Isotropic::<D, N>::new(&material), point.start(dstran));
        let trial = model.trial(&start, checksum(&start.state));
        // Two calls keep the elastic path free of the burst's registers.
        if trial.bursts {
            write_if_usual(point, &model, &start, &model.burst(&start, &trial))
        } else {
            write_if_usual(point, &model, &start, &trial.elastic)
        }
    }
}

#[inline(always)]
unsafe fn with_back_stresses<const N: usize, const K: usize>(
    point: Outputs,
    material: &Material,
    dstran: *const f64,
) -> bool {
    // SAFETY: the contract of `quick`.
    unsafe {
        let (start, stored) =
            (point.start::<N>(dstran), point.statev.add(FIRST_INTERNAL).cast::<[f64; 6]>());
        let (mut back, count) = (BackStresses::default(), K.saturating_sub(7) / 2);
        for k in 0..count {
            back[k] = stored.add(k).read_unaligned();
        }
        let model = Isotropic::new(material);
        let Some(end) = kinematic::inlined(&model, material, &start, &mut back, Flow::WithSecant)
        else {
            return false;
        };
        let (burst, threshold) = (end.state.dp > 0.0, material.threshold.at(&start.state));
        let (coarse_run, warn) = point.resolution(&start, threshold, burst);
        if warn && resolution::may_warn() {
            return false;
        }
        point.write(end.stress, &end.state, coarse_run, burst);
        point.write_tangent(end.tangent);
        for k in 0..if burst { count } else { 0 } {
            stored.add(k).write_unaligned(back[k]);
        }
    }
    true
}

#[inline(always)]
unsafe fn write_if_usual<const D: usize, const N: usize>(
    point: Outputs,
    model: &Isotropic<D, N>,
    start: &Increment<f64, N>,
    end: &Outcome<f64, D, N>,
) -> bool {
    let (burst, threshold) = (end.tangent.is_some(), model.threshold(&start.state));
    // SAFETY: the contract of `quick`.
    unsafe {
        let (coarse_run, warn) = point.resolution(start, threshold, burst);
        let may_overshoot = burst && overshoot::is_possible(threshold, end.state.dp, end.alignment);
        let usual = end.valid && !may_overshoot && !(warn && resolution::may_warn());
        if usual {
            point.write(end.stress, &end.state, coarse_run, burst);
            point.write_tangent(model.stiffness(end));
        }
        usual
    }
}
