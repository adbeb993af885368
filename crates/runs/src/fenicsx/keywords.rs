//! The part of CalculiX's language that the FEniCSx solver takes.

use super::arrays::KINDS;
use super::machine;
use tdp_base::{Result, bail, ensure};
use tdp_specimen::inp::input::Input;

const ADVICE: &str = "run the deck in CalculiX";

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Model,
    Step,
    Either,
}

/// Each with the parameters that it may have.
const SUPPORTED: [(&str, Place, &[&str]); 21] = [
    ("HEADING", Place::Either, &[]),
    ("NODE", Place::Model, &["NSET"]),
    ("ELEMENT", Place::Model, &["TYPE", "ELSET"]),
    ("NSET", Place::Model, &["NSET", "GENERATE"]),
    ("ELSET", Place::Model, &["ELSET", "GENERATE"]),
    ("MATERIAL", Place::Model, &["NAME"]),
    ("USERMATERIAL", Place::Model, &["CONSTANTS"]),
    ("DEPVAR", Place::Model, &[]),
    ("DENSITY", Place::Model, &[]),
    ("SOLIDSECTION", Place::Model, &["ELSET", "MATERIAL", "ORIENTATION"]),
    ("ORIENTATION", Place::Model, &["NAME", "SYSTEM"]),
    ("DISTRIBUTION", Place::Model, &["NAME", "LOCATION", "TABLE"]),
    ("SPRING", Place::Model, &["ELSET"]),
    ("EQUATION", Place::Model, &[]),
    ("TRANSFORM", Place::Model, &["NSET", "TYPE"]),
    ("BOUNDARY", Place::Either, &[]),
    ("STEP", Place::Model, &["INC"]),
    ("STATIC", Place::Step, &["DIRECT", "SOLVER"]),
    ("CLOAD", Place::Step, &[]),
    ("DLOAD", Place::Step, &[]),
    ("ENDSTEP", Place::Step, &[]),
];
/// They tell only how CalculiX iterates, and what it prints.
const WITHOUT_EFFECT: [&str; 5] = ["CONTROLS", "NODEPRINT", "ELPRINT", "NODEFILE", "ELFILE"];

pub fn check(input: &Input) -> Result<()> {
    let (mut open_step, mut has_step, mut kind) = (None, false, None);
    for card in input.all_cards() {
        let (keyword, place) = (&*card.keyword, input.place(&card.lines[0]));
        if keyword.is_empty() || WITHOUT_EFFECT.contains(&keyword) {
            continue;
        }
        let name = card.name().to_uppercase();
        let Some((_, home, known)) = SUPPORTED.iter().find(|entry| entry.0 == keyword) else {
            bail!("{place}: FEniCSx does not support {name}; {ADVICE}");
        };
        let is_off = |key: &str| key == "NLGEOM" && card.parameter(key).as_deref() == Some("NO");
        if let Some(other) =
            card.parameter_names().find(|key| !known.contains(&&**key) && !is_off(key))
        {
            bail!("{place}: FEniCSx does not support {other} on {name}; {ADVICE}");
        }
        match (home, open_step.is_some()) {
            (Place::Model, true) => bail!("{place}: {name} cannot stand inside a step"),
            (Place::Step, false) => bail!("{place}: {name} must stand inside a step"),
            (_, false) if has_step && keyword != "STEP" => {
                bail!("{place}: {name} must stand before the first step")
            }
            _ => {}
        }
        match keyword {
            "STEP" => (open_step, has_step) = (Some(place), true),
            "ORIENTATION" => ensure!(
                card.parameter("SYSTEM").is_none_or(|system| !system.starts_with('C')),
                "{place}: FEniCSx takes no cylindrical orientation; {ADVICE}"
            ),
            "ENDSTEP" => open_step = None,
            "ELEMENT" if card.parameter("TYPE").as_deref() != Some(machine::ELEMENT) => {
                let own = card.parameter("TYPE").unwrap_or_default();
                ensure!(
                    KINDS.contains(&&*own) && *kind.get_or_insert(own.clone()) == own,
                    "{place}: these are {own} elements, and FEniCSx takes a mesh of one of {} alone; {ADVICE}",
                    KINDS.join(", ")
                );
            }
            _ => {}
        }
    }
    if let Some(place) = open_step {
        bail!("{place}: this step has no *END STEP");
    }
    ensure!(
        has_step && kind.is_some(),
        "{} lacks a *STEP or an *ELEMENT, so it is not a deck; `tdp deck --mesh` makes one from a mesh",
        input.files[0].display()
    );
    Ok(())
}
