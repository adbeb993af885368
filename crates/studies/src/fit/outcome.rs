//! A fit's constants as lines, as a material card and as JSON, with what the data cannot tell.

use super::estimate::{Constants, Problem};
use super::features::FEWEST_DROPS;
use super::hardening::Law;
use super::search::Search;
use super::specimen::Specimen;
use serde::Serialize;
use std::collections::BTreeMap;
use tdp_base::text::{Facts, exact, fact, round, short};
use tdp_curves::stats::Stats;
use tdp_specimen::inp::syntax;

/// The strain up to which small-strain constants serve at large strain too.
const SMALL_STRAIN: f64 = 0.05;

#[derive(Clone, Serialize)]
struct Value {
    #[serde(skip)]
    label: &'static str,
    value: f64,
    /// One standard error.
    uncertainty: f64,
    on_coarser_mesh: Option<f64>,
}

/// It serialises as `fit.json`.
#[derive(Serialize)]
pub struct Outcome {
    format: u32,
    pub constants: Vec<f64>,
    law: Law,
    estimates: BTreeMap<&'static str, Value>,
    #[serde(skip)]
    order: Vec<&'static str>,
    /// The root mean square of the mean flow stress less the fit's.
    misfit: f64,
    specimen: String,
    mesh_size: Option<f64>,
    machine_stiffness: Option<f64>,
    simulations: usize,
    pub card: String,
    pub notes: Vec<String>,
}

fn named(constants: &Constants) -> Vec<((&'static str, &'static str), f64)> {
    let hardening = constants.hardening.names().iter().copied().zip(constants.hardening.numbers);
    let threshold = (("threshold", "Δp_min"), constants.threshold);
    [(("young", "E"), constants.young)].into_iter().chain(hardening).chain([threshold]).collect()
}

impl Outcome {
    pub(super) fn new(
        problem: &Problem,
        specimen: &Specimen,
        search: &Search,
        stats: &Stats,
    ) -> Self {
        let (constants, errors) = (&search.estimate.constants, named(&search.estimate.errors));
        let coarser = search.on_coarser_mesh.as_ref().map(named).unwrap_or_default();
        let each = named(constants).into_iter().enumerate().map(|(i, ((key, label), value))| {
            let on_coarser_mesh = coarser.get(i).map(|other| other.1);
            (key, Value { label, value, uncertainty: round(errors[i].1, 2), on_coarser_mesh })
        });
        let (values, list) = (Vec::from_iter(each), constants.list());
        let mut notes = limits(problem, specimen, search, stats);
        let vague = values
            .iter()
            .filter(|(_, own)| own.uncertainty > 0.5 * own.value && own.uncertainty > 0.0);
        notes.extend(vague.map(|(_, own)| {
            format!("the curve hardly determines {}; the constants hold together, and only over its range", own.label)
        }));
        Self {
            format: 1,
            card: format!(
                "*MATERIAL, NAME=@TDP_MISES\n*USER MATERIAL, CONSTANTS={}\n{}*DEPVAR\n16\n",
                list.len(),
                syntax::constants(&list)
            ),
            constants: list,
            law: constants.hardening.law,
            order: values.iter().map(|(key, _)| *key).collect(),
            estimates: values.into_iter().collect(),
            misfit: round(search.estimate.misfit, 2),
            specimen: specimen.description.clone(),
            mesh_size: specimen.size.map(|size| round(size, 3)),
            machine_stiffness: problem.frame.machine,
            simulations: search.rounds,
            notes,
        }
    }

    pub fn facts(&self) -> Facts {
        let line = |Value { label, value, uncertainty, on_coarser_mesh }: &Value| {
            let other = on_coarser_mesh.filter(|_| *label != "E");
            let other =
                other.map(|other| format!("; {} with elements twice as large", exact(other)));
            fact(
                label,
                format!("{} ± {}{}", exact(*value), exact(*uncertainty), other.unwrap_or_default()),
            )
        };
        let mut facts = Vec::from_iter(self.order.iter().map(|key| line(&self.estimates[key])));
        facts.push(fact("Misfit", format!("{} in the mean flow stress", exact(self.misfit))));
        if self.simulations > 0 {
            let size =
                self.mesh_size.map(|size| format!(", at about h/L = {}%", short(100.0 * size)));
            let machine = self.machine_stiffness.map(|own| format!("of stiffness {}", short(own)));
            facts.push(fact("Specimen", self.specimen.clone() + &size.unwrap_or_default()));
            facts.push(fact("Machine", machine.unwrap_or("rigid".into())));
        }
        facts
    }
}

fn limits(problem: &Problem, specimen: &Specimen, search: &Search, stats: &Stats) -> Vec<String> {
    let (data, end) = (problem.data, problem.data.flow.end());
    let is_serrated = data.drop.is_some();
    let simulated = search.last.as_ref().map_or(end, |last| last.trial.features.flow.end());
    let per_cent = |strain: f64| short(round(100.0 * strain, 3));
    let onset = stats.onset_strain.unwrap_or(0.0) - stats.greatest_stress / data.slope.value;
    [
        (true, format!("a tensile curve cannot determine ν, which is taken as {}, nor any back stress", exact(problem.poisson))),
        (!is_serrated, format!("the curve has {} serrations, where {FEWEST_DROPS} are needed, so it cannot determine Δp_min; these constants are for classical plasticity", data.drops.len())),
        (is_serrated && specimen.is_the_papers, "Δp_min and σy hold only if the specimen has the paper's proportions; otherwise give its dimensions or its --mesh".into()),
        (is_serrated && problem.frame.machine.is_none(), "the machine is taken as rigid; a softer one needs a greater Δp_min for the same serrations (--machine-stiffness)".into()),
        (is_serrated && search.on_coarser_mesh.is_none(), "the effect of the mesh was not measured; use the constants with this mesh, or fit again with a finer one".into()),
        (!search.has_settled, format!("Δp_min had not settled after {} simulations", search.rounds)),
        (simulated < 0.8 * end, format!("the simulations reach a plastic strain of {}%, and the curve {}%; more --bands go further", per_cent(simulated), per_cent(end))),
        (is_serrated && onset > 0.1 * end, "the serrations begin late, which the model cannot give: it has no strain rate, and serrates from the yield point on".into()),
        (end > SMALL_STRAIN, format!("the curve goes to a plastic strain of {}%, and is fitted as it stands; constants from a nominal curve are for a small-strain analysis, and not for --large-strain", per_cent(end))),
    ]
    .into_iter()
    .filter_map(|(applies, text)| applies.then_some(text))
    .collect()
}
