//! Isotropic hardening in every stress state, for one point or for a vector of them.

use super::real::{Real, checksum};
use super::split::{Moduli, Split};
use super::tangent::Tangent;
use super::voce;
use crate::model::increment::{End, Flow, Increment};
use crate::model::mises::burst::LEAST_GAP;
use crate::model::mises::hardening::Hardening;
use crate::model::root;
use crate::model::stress_state::slot;
use crate::{Curve, Material, State};

/// A material's constants, prepared for one stress state.
#[derive(Clone, Copy)]
pub struct Isotropic<'a, const D: usize, const N: usize> {
    pub moduli: Moduli<D>,
    hardening: Hardening<'a>,
    threshold: f64,
    /// The least valid state variable 3: 0 means "not drawn yet" under a threshold field.
    least_own_threshold: f64,
}

/// What an increment ends with.
pub struct Outcome<T: Real, const D: usize, const N: usize> {
    pub stress: [T; N],
    pub state: State<T>,
    /// Present if any lane burst.
    pub tangent: Option<Tangent<T, D, N>>,
    /// The work of the old stress on the burst, which is negative if that has turned the stress back.
    pub alignment: T,
    /// False where the input was bad or the result is not finite.
    pub valid: T::Mask,
}

/// The elastic predictor, and whether it starts a burst.
pub struct Trial<T: Real, const D: usize, const N: usize> {
    split: Split<T, D, N>,
    threshold: T,
    /// Its value and slope at p + Δp_min, in the lanes that burst.
    curve: [T; 2],
    pub bursts: T::Mask,
    pub elastic: Outcome<T, D, N>,
}

impl<'a, const D: usize, const N: usize> Isotropic<'a, D, N> {
    #[inline(always)]
    pub fn new(material: &Material<'a>) -> Self {
        Self {
            moduli: Moduli::new(&material.elasticity),
            hardening: material.hardening,
            threshold: material.threshold.mean,
            least_own_threshold: if material.threshold.field.is_some() {
                f64::MIN_POSITIVE
            } else {
                0.0
            },
        }
    }

    pub fn is_linear(&self) -> bool {
        self.hardening.curve.is_none()
    }

    /// The same model. With `LINEAR`, which it must be, in a form that tells the compiler so.
    #[inline(always)]
    pub fn known<const LINEAR: bool>(&self) -> Self {
        let Hardening { yield_stress, modulus, curve } = self.hardening;
        let hardening =
            Hardening { yield_stress, modulus, curve: if LINEAR { None } else { curve } };
        Self { hardening, ..*self }
    }

    /// The Δp_min in force at a point.
    #[inline(always)]
    pub fn threshold<T: Real>(&self, state: &State<T>) -> T {
        let own = state.threshold;
        T::select(own.above(own.splat(0.0)), own, own.splat(self.threshold))
    }

    /// σy + R(p + Δp_min) + 3μ Δp_min, with the curve's value and slope there. For a q² that is
    /// far below it, the curve may be given as higher than it is.
    #[inline(always)]
    fn upper_surface<T: Real>(&self, p: T, threshold: T, q_squared: T) -> (T, [T; 2]) {
        let Hardening { yield_stress, modulus, curve } = self.hardening;
        let (p, relaxation) = (p + threshold, threshold * (3.0 * self.moduli.shear));
        let linear = p * modulus + yield_stress;
        let curve = match curve {
            None => return (linear + relaxation.larger(linear * LEAST_GAP), [p.splat(0.0); 2]),
            Some(Curve::Voce(voce)) => T::per_lane(
                [p, linear + relaxation, q_squared],
                #[inline(always)]
                |[p, rest, q_squared]| {
                    let is_under = voce::is_surely_under(&voce, p, rest, q_squared);
                    if is_under { [voce.saturation, 0.0] } else { voce.at(p) }
                },
            ),
            Some(curve) => T::per_lane([p], |[p]| curve.at(p, yield_stress)),
        };
        let flow = linear + curve[0];
        (flow + relaxation.larger(flow * LEAST_GAP), curve)
    }

    /// The end of an increment with no flow. `sum` is not finite, or too large to square, if the state is bad.
    #[inline(always)]
    pub fn elastic<T: Real>(
        &self,
        start: &Increment<T, N>,
        split: &Split<T, D, N>,
        sum: T,
    ) -> Outcome<T, D, N> {
        let (zero, elastic_energy) = (sum.splat(0.0), self.moduli.energy(split));
        let signs = T::both(
            start.state.p.at_least(zero),
            start.state.threshold.at_least(sum.splat(self.least_own_threshold)),
        );
        Outcome {
            stress: self.moduli.load(&start.stress, &start.strain),
            state: State { dp: zero, elastic_energy, ..start.state },
            tangent: None,
            alignment: zero,
            valid: T::both(signs, (elastic_energy + sum * sum).bounded()),
        }
    }

    #[inline(always)]
    pub fn trial<T: Real>(&self, start: &Increment<T, N>, sum: T) -> Trial<T, D, N> {
        let split = self.moduli.load_split(&start.stress, &start.strain);
        let (threshold, q_squared) = (self.threshold(&start.state), split.mises_squared());
        let (upper, curve) = self.upper_surface(start.state.p, threshold, q_squared);
        let elastic = self.elastic(start, &split, sum);
        let bursts = T::both(elastic.valid, q_squared.at_least(upper * upper));
        Trial { split, threshold, curve, bursts, elastic }
    }

    /// Returns the bursting lanes to the lower surface q = σy + R(p + Δp).
    #[inline(always)]
    pub fn burst<T: Real>(
        &self,
        start: &Increment<T, N>,
        trial: &Trial<T, D, N>,
    ) -> Outcome<T, D, N> {
        let Trial { bursts, ref elastic, .. } = *trial;
        let [dp, flow, slope, compliance] = self.plastic_increment(start.state.p, trial);
        // Each part of the trial stress shrinks by Y/(Y + m Δp), with m its modulus.
        let one = flow.splat(1.0);
        let per_mean = one / (flow + dp * self.moduli.mean);
        let per_rest = if D == 3 {
            // Here Y + 3μ Δp is q, whose inverse need not wait for Δp.
            let squared = T::select(bursts, trial.split.rest_squared, one);
            squared.sqrt() * (one / squared)
        } else {
            one / (flow + dp * (3.0 * self.moduli.shear))
        };
        let end = trial.split.scaled(flow * per_mean, flow * per_rest);

        // Normality: Δεp = (3/2) Δp s/Y.
        let direction = trial.split.scaled(per_mean, per_rest).deviator();
        let mut plastic = direction;
        let mut state = elastic.state;
        for i in 0..6 {
            plastic[i] = direction[i] * (dp * if i < 3 { 1.5 } else { 3.0 });
            let before = state.plastic_strain[i];
            state.plastic_strain[i] = T::select(bursts, before + plastic[i], before);
        }

        // The mean of the stresses before and after works on Δεp. That counts the energy which
        // the burst releases, and closes the balance with the trapezoidal external work exactly.
        let mut stress = elastic.stress;
        let mut twice_work = dp * flow;
        for i in 0..N {
            stress[i] = T::select(bursts, end.component(i), stress[i]);
            twice_work = twice_work + start.stress[i] * plastic[slot::<D>(i)];
        }
        let dissipation = state.dissipation + twice_work * 0.5;
        state.dissipation = T::select(bursts, dissipation, state.dissipation);
        state.elastic_energy = T::select(bursts, self.moduli.energy(&end), state.elastic_energy);
        state.p = T::select(bursts, state.p + dp, state.p);
        state.dp = T::select(bursts, dp, state.dp);
        state.bursts = T::select(bursts, state.bursts + 1.0, state.bursts);

        let tangent = Tangent::new(
            &self.moduli,
            bursts,
            &trial.split,
            [per_mean, per_rest],
            [dp, flow, slope, compliance],
        );
        let sum = dissipation + state.p + tangent.size();
        let valid = T::both(elastic.valid, T::select(bursts, sum * sum, sum.splat(0.0)).bounded());
        let alignment = twice_work - dp * flow;
        Outcome { stress, state, tangent: Some(tangent), alignment, valid }
    }

    /// Δp, with the flow stress and its slope H at p + Δp, and in 3D 1/(H + 3μ).
    #[inline(always)]
    fn plastic_increment<T: Real>(&self, p: T, trial: &Trial<T, D, N>) -> [T; 4] {
        let Trial { split, threshold, curve, bursts, .. } = *trial;
        if D == 3 && self.hardening.curve.is_none() {
            let slope = p.splat(self.hardening.modulus);
            let flow = p * slope + self.hardening.yield_stress;
            let compliance = 1.0 / (3.0 * self.moduli.shear + self.hardening.modulus);
            let q = T::select(bursts, split.rest_squared, p.splat(1.0)).sqrt();
            let dp = ((q - flow) * compliance).larger(threshold);
            return [dp, flow + dp * slope, slope, p.splat(compliance)];
        }
        let wanted = T::select(bursts, p.splat(1.0), p.splat(0.0));
        let model = *self;
        T::per_lane(
            [wanted, p, threshold, split.mean, split.rest_squared, curve[0], curve[1]],
            #[inline(always)]
            |[wanted, p, threshold, mean, rest_squared, value, slope]| {
                if wanted == 0.0 {
                    return [0.0, 1.0, 0.0, 0.0];
                }
                match model.voce_burst(p, threshold, rest_squared, [value, slope]) {
                    Some(found) => found,
                    None => model.iterate(p, threshold, mean * mean, rest_squared),
                }
            },
        )
    }

    /// What [`Self::iterate`] would find, for Voce's curve in 3D.
    #[inline(always)]
    fn voce_burst(
        &self,
        p: f64,
        threshold: f64,
        q_squared: f64,
        curve: [f64; 2],
    ) -> Option<[f64; 4]> {
        let Hardening { yield_stress, modulus, curve: Some(Curve::Voce(voce)) } = self.hardening
        else {
            return None;
        };
        if D < 3 {
            return None;
        }
        let (flow, three_mu) =
            ((p + threshold) * modulus + yield_stress + curve[0], 3.0 * self.moduli.shear);
        let excess = q_squared.sqrt() - (flow + three_mu * threshold);
        let [more, rise, slope, compliance] =
            voce::further(&voce, excess, three_mu + modulus, curve[1])?;
        Some([threshold + more, (flow + rise) + modulus * more, slope + modulus, compliance])
    }

    /// Solves q − 3μ Δp = σy + R(p + Δp). Outside 3D the mean relaxes with a modulus of its own,
    /// at most 3μ, so that Δp ≥ Δp_min there too.
    #[inline(never)]
    fn iterate(self, p: f64, threshold: f64, mean_squared: f64, rest_squared: f64) -> [f64; 4] {
        let (three_mu, mean_modulus) = (3.0 * self.moduli.shear, self.moduli.mean);
        let (q, softest) = match D {
            3 => (rest_squared.sqrt(), three_mu),
            _ => ((rest_squared + mean_squared).sqrt(), mean_modulus),
        };
        let most = ((q - self.hardening.yield_stress) / softest).max(threshold);
        let (dp, [flow, slope]) = root::solve(threshold, most, 1e-14 * q, |dp| {
            let [flow, slope] = self.hardening.at(p + dp);
            let (rest, rest_slope) = (flow + three_mu * dp, slope + three_mu);
            if D == 3 {
                return (q - rest, -rest_slope, [flow, slope]);
            }
            // On the surface, a + b = 1. In this form the residual is nearly linear in Δp.
            let per_mean = 1.0 / (flow + mean_modulus * dp);
            let per_rest = 1.0 / rest;
            let (a, b) = (mean_squared * per_mean * per_mean, rest_squared * per_rest * per_rest);
            let scale = 1.0 / (a + b).sqrt();
            let rate = a * per_mean * (slope + mean_modulus) + b * per_rest * rest_slope;
            (q - q * scale, -q * scale * scale * scale * rate, [flow, slope])
        });
        // Under a vertical curve even the least Δp that a number can hold may overshoot.
        [dp, flow.min(q), slope, if D == 3 { 1.0 / (slope + three_mu) } else { 0.0 }]
    }

    /// One point; `None` if its input is bad, or its result not finite.
    #[inline(always)]
    pub fn update(&self, start: &Increment<f64, N>, flow: Flow) -> Option<End<N>> {
        let trial = self.trial(start, checksum(&start.state));
        let end = if flow != Flow::Forbidden && trial.bursts {
            self.burst(start, &trial)
        } else {
            trial.elastic
        };
        if !end.valid {
            return None;
        }
        Some(End { stress: end.stress, state: end.state, tangent: self.stiffness(&end) })
    }

    /// ∂σ/∂Δε
    #[inline(always)]
    pub fn stiffness<T: Real>(&self, outcome: &Outcome<T, D, N>) -> [[T; N]; N] {
        match &outcome.tangent {
            Some(tangent) => tangent.matrix(),
            None => self.moduli.matrix(outcome.state.p),
        }
    }
}
