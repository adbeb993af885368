//! One burst, from the trial stress to the new stress, slips and tangent.

use super::active_set::ActiveSet;
use super::cubic::Oriented;
use super::material::Crystal;
use super::rule::{Rule, stress, summed_slip};
use super::slips::Slips;
use super::tangent::plastic_correction;
use crate::Error;
use crate::model::elasticity::Elastic;
use crate::model::law::Response;
use crate::model::state::State;
use crate::model::tensor::{Strain, Tensor, engineering, from_engineering, rotated};

/// The rule asks for a burst if a system is past its upper surface.
pub fn starts(crystal: &Crystal, trial: &Tensor, state: &State, before: &Slips) -> bool {
    let rule = Rule::new(crystal, (trial, &crystal.axes(before)), state, before);
    before.resumes == 1.0 || rule.past_upper_surfaces(&[]).iter().any(|&excess| excess != 0.0)
}

pub fn end(
    crystal: &Crystal,
    trial: &Tensor,
    state: &State,
    before: &Slips,
) -> Result<Response<Slips>, Error> {
    crystal.check_crss(before)?;
    let (axes, systems) = (crystal.axes(before), 0..crystal.lattice.count());
    let (mut rule, mut set) =
        (Rule::new(crystal, (trial, &axes), state, before), ActiveSet::empty());
    for system in systems.clone().filter(|&s| before.resumes == 1.0 && before.last[s] != 0.0) {
        set.add(rule.slipping(system, before.last[system]));
    }
    set.solve(&mut rule, state.p)?;

    let (total, mut slips, mut plastic) =
        (summed_slip(set.active()), before.at_rest(), Strain::zeros());
    for on in set.active() {
        slips.last[on.system] = on.sign * on.size;
        plastic += on.sign * on.size * rule.schmid(on.system);
    }
    for s in systems {
        slips.total[s] += slips.last[s];
        slips.hardening[s] += rule.rise(slips.last[s].abs(), total);
    }

    let to_sample = axes.transpose();
    set.active_mut().iter_mut().for_each(|on| on.relaxation = rotated(&on.relaxation, &to_sample));
    let elastic = Oriented::new(crystal.moduli, &axes).stiffness();
    Ok(Response {
        stress: stress(trial, set.active()),
        tangent: elastic - plastic_correction(&set, &crystal.hardening, state.p),
        dp: total,
        plastic_strain: engineering(&rotated(&from_engineering(&plastic), &to_sample)),
        internal: slips,
    })
}
