//! The steps that cannot work with a user material. CalculiX takes them as linear, and calls the
//! material without its state variables, or not as it should: it then crashes, or writes zeros.

use tdp_base::{Result, bail};
use tdp_specimen::inp::input::{Card, Input};

const USE_ELASTIC: &str = "give this analysis a deck of its own, with *ELASTIC";
const LINEAR: [&str; 4] = ["BUCKLE", "MODALDYNAMIC", "COMPLEXFREQUENCY", "SUBSTRUCTUREGENERATE"];
/// These work, after a preload too, but leave CalculiX linear.
const MODES: [&str; 2] = ["FREQUENCY", "GREEN"];
/// These make it iterate again.
const ITERATING: [&str; 4] = [
    "DYNAMIC",
    "HEATTRANSFER",
    "COUPLEDTEMPERATURE-DISPLACEMENT",
    "UNCOUPLEDTEMPERATURE-DISPLACEMENT",
];
const ELEMENT_OUTPUT: [&str; 3] = ["ELPRINT", "ELFILE", "ELEMENTOUTPUT"];

/// `material` names ours. A restart may begin `linear`.
pub fn check(input: &Input, material: &str, mut linear: bool) -> Result<()> {
    let refuse = |card: &Card, what: &str, remedy: &str| {
        let place = input.place(&card.lines[0]);
        bail!(
            "{place}: CalculiX cannot run {what} with a user material such as {material}; {remedy}"
        )
    };
    let cards: Vec<Card> = input.all_cards().collect();
    let mut element_output = false;
    for step in cards.chunk_by(|_, next| next.keyword != "STEP") {
        let find = |names: &[&str]| step.iter().find(|card| names.contains(&&*card.keyword));
        element_output |= find(&ELEMENT_OUTPUT).is_some();
        if let Some(card) = find(&LINEAR) {
            return refuse(card, &card.name().to_uppercase(), USE_ELASTIC);
        }
        if let (Some(card), true) = (find(&["STEADYSTATEDYNAMICS"]), element_output) {
            return refuse(card, "*STEADY STATE DYNAMICS with element output", USE_ELASTIC);
        }
        if step[0].parameter("PERTURBATION").is_some()
            && find(&MODES).or(find(&ITERATING)).is_none()
        {
            return refuse(&step[0], "a perturbation step of this kind", USE_ELASTIC);
        }
        let nlgeom = step[0].parameter("NLGEOM").is_some_and(|value| value != "NO");
        linear = find(&MODES).is_some() || linear && !nlgeom && find(&ITERATING).is_none();
        if let (Some(card), true) = (find(&["STATIC", "VISCO"]), linear) {
            let remedy = "put the modes last, or add NLGEOM to this *STEP";
            return refuse(card, "a static step after *FREQUENCY or *GREEN", remedy);
        }
    }
    Ok(())
}
