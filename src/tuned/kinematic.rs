//! Back stresses at a point with three direct components, while γ Δp stays short.

use super::decay::{SHORT, mean_decay};
use super::isotropic::Isotropic;
use super::real::checksum;
use super::split::Split;
use super::tangent::isotropic;
use crate::model::increment::{End, Flow, Increment};
use crate::model::mises::burst::LEAST_GAP;
use crate::model::overshoot;
use crate::model::stress_state::widen;
use crate::{BackStresses, Material};
use std::array::from_fn;

const MOST_STEPS: usize = 8;

/// With the consistent tangent. `back` changes only if it gives an end.
#[inline(always)]
pub fn update<const N: usize>(
    law: &Material,
    start: &Increment<f64, N>,
    back: &mut BackStresses,
    flow: Flow,
) -> Option<End<N>> {
    // The moduli are made outside. Within, the compiler pairs their division with one by a stress,
    // which it does not use; at zero stress that ends a host that traps.
    #[inline(never)]
    fn apart<const N: usize>(
        model: &Isotropic<3, N>,
        law: &Material,
        start: &Increment<f64, N>,
        back: &mut BackStresses,
        flow: Flow,
    ) -> Option<End<N>> {
        inlined(model, law, start, back, flow.exact())
    }
    apart(&Isotropic::new(law), law, start, back, flow)
}

/// [`update`], for a caller that knows the number of back stresses when compiling. It gives the
/// secant too, if `flow` asks for that.
#[inline(always)]
pub fn inlined<const N: usize>(
    model: &Isotropic<3, N>,
    law: &Material,
    start: &Increment<f64, N>,
    back: &mut BackStresses,
    flow: Flow,
) -> Option<End<N>> {
    match law.back.len() {
        1 => with::<N, 1>(model, law, start, back, flow),
        2 => with::<N, 2>(model, law, start, back, flow),
        3 => with::<N, 3>(model, law, start, back, flow),
        _ => with::<N, 4>(model, law, start, back, flow),
    }
}

/// (3/2) a : b
#[inline(always)]
fn product(a: &[f64; 6], b: &[f64; 6]) -> f64 {
    1.5 * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2])
        + 3.0 * (a[3] * b[3] + a[4] * b[4] + a[5] * b[5])
}

/// The plain law's terms, and what each of the `M` back stresses keeps and gains.
struct Terms<const M: usize> {
    xi: [f64; 6],
    drift: [f64; 6],
    kept: [f64; M],
    gains: [f64; M],
    yield_stress: f64,
    relaxation: f64,
    modulus: f64,
}

/// What the terms depend on, besides Δp.
struct Path<'a, const M: usize> {
    law: &'a Material<'a>,
    three_mu: f64,
    rules: &'a [[f64; 2]; M],
    trial: [f64; 6],
    old: [[f64; 6]; M],
    p: f64,
}

impl<const M: usize> Path<'_, M> {
    #[inline(always)]
    fn at(&self, dp: f64) -> Terms<M> {
        let [yield_stress, slope] = self.law.hardening.at(self.p + dp);
        let (kept, gains, drift) = ([0.0; M], [0.0; M], [0.0; 6]);
        let (relaxation, modulus) = (self.three_mu * dp, self.three_mu + slope);
        let mut terms =
            Terms { xi: self.trial, drift, kept, gains, yield_stress, relaxation, modulus };
        for k in 0..M {
            let [c, gamma] = self.rules[k];
            let way = dp * mean_decay(gamma * dp);
            (terms.kept[k], terms.gains[k]) = (1.0 - gamma * way, c * way);
            terms.relaxation += terms.gains[k];
            terms.modulus += c * terms.kept[k];
            for i in 0..6 {
                terms.xi[i] -= terms.kept[k] * self.old[k][i];
                terms.drift[i] += terms.kept[k] * (gamma * self.old[k][i]);
            }
        }
        terms
    }
}

#[inline(always)]
fn with<const N: usize, const M: usize>(
    model: &Isotropic<3, N>,
    law: &Material,
    start: &Increment<f64, N>,
    back: &mut BackStresses,
    flow: Flow,
) -> Option<End<N>> {
    let rules: &[[f64; 2]; M] = law.back.first_chunk()?;
    let (moduli, least) = (model.moduli, model.threshold(&start.state));
    let split = moduli.load_split(&start.stress, &start.strain);
    let (trial, three_mu) = (split.deviator(), 3.0 * moduli.shear);
    let mut old = [[0.0; 6]; M];
    for k in 0..M {
        old[k] = Split::<f64, 3, 6>::of(&back[k]).rest;
    }
    let fastest = rules.iter().fold(0.0, |most, rule| if rule[1] > most { rule[1] } else { most });
    let path = Path { law, three_mu, rules, trial, old, p: start.state.p };

    let (mut dp, mut at) = (least, path.at(least));
    let (mut squared, mut end) =
        (product(&at.xi, &at.xi), model.elastic(start, &split, checksum(&start.state)));
    let gap = at.yield_stress * LEAST_GAP;
    let upper = at.yield_stress + if at.relaxation > gap { at.relaxation } else { gap };
    if !(end.valid && fastest * least <= SHORT && (squared + upper).is_finite()) {
        return None;
    }
    if flow == Flow::Forbidden || squared < upper * upper {
        return Some(End { stress: end.stress, state: end.state, tangent: moduli.matrix(0.0) });
    }

    // Newton's method, with one division a step: q (f/h) over q.
    for steps in 0.. {
        let q = squared.sqrt();
        let residual = q - at.relaxation - at.yield_stress;
        if residual.abs() <= 1e-13 * q {
            break;
        }
        dp += residual * q / (at.modulus * q - product(&at.xi, &at.drift));
        if steps == MOST_STEPS || !(dp >= least && fastest * dp <= SHORT) {
            return None;
        }
        at = path.at(dp);
        squared = product(&at.xi, &at.xi);
    }
    let per_q = 1.0 / squared.sqrt();
    let (n, along) = (at.xi.map(|xi| 1.5 * per_q * xi), product(&at.xi, &at.drift) * per_q);
    let (two_mu, turn) = (2.0 * moduli.shear, dp * per_q);

    let may_overshoot = flow == Flow::WithSecant && {
        let [mut before, mut after] = [widen::<3, N>(&start.stress).into(), trial];
        for i in 0..6 {
            let mut centre = old[0][i];
            for k in 1..M {
                centre += old[k][i];
            }
            (before[i], after[i]) = (before[i] - centre, after[i] - centre - two_mu * dp * n[i]);
        }
        // `after` is a deviator, so the pressure of `before` does not count.
        overshoot::is_possible(least, dp, product(&before, &after))
    };

    let mut work = 0.0;
    for i in 0..N {
        end.stress[i] -= two_mu * dp * n[i];
        work += (start.stress[i] + end.stress[i]) * n[i] * if i < 3 { 0.5 } else { 1.0 };
    }
    let state = &mut end.state;
    for i in 0..6 {
        state.plastic_strain[i] += n[i] * if i < 3 { dp } else { 2.0 * dp };
    }
    (state.p, state.dp, state.bursts) = (state.p + dp, dp, state.bursts + 1.0);
    state.dissipation += work * dp;
    state.elastic_energy = moduli.energy(&Split::<f64, 3, N>::of(&end.stress));

    let per_h = 1.0 / (at.modulus - along);
    let rank_one =
        |i: usize| (n[i] + turn * (1.5 * at.drift[i] - along * n[i])) * per_h - turn * n[i];
    let column: [f64; N] = from_fn(|i| two_mu * two_mu * rank_one(i));
    let mut tangent = isotropic::<f64, 3, N>(moduli.mean, moduli.shear * (1.0 - three_mu * turn));
    for j in 0..N {
        for i in 0..N {
            tangent[j][i] -= column[i] * n[j];
        }
    }
    let size = checksum(state) + column.iter().sum::<f64>() + at.relaxation;
    if !(dp > 0.0 && (size * size).is_finite()) {
        return None;
    }
    let mut end = End { stress: end.stress, state: end.state, tangent };
    if may_overshoot {
        end = with_secant(*law, *start, *back, end);
    }
    for k in 0..M {
        back[k] = from_fn(|i| at.kept[k] * old[k][i] + at.gains[k] * (2.0 / 3.0) * n[i]);
    }
    Some(end)
}

/// It takes copies, so that the usual burst stays in registers.
#[cold]
#[inline(never)]
fn with_secant<const N: usize>(
    law: Material,
    start: Increment<f64, N>,
    back: BackStresses,
    mut end: End<N>,
) -> End<N> {
    overshoot::answer::<_, 3, N>(&law, (&start.stress, &start.state), &back, &mut end);
    end
}
