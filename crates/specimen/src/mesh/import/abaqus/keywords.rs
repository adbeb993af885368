//! The keywords that bear on a model, but are not read.

use crate::inp::input::Input;
use crate::mesh::import::tally::Tally;
use tdp_base::{Result, bail};

/// Without these the mesh would be another one.
#[rustfmt::skip]
const SHAPING: &[&str] = &[
    "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "ADJUST", "IMPERFECTION", "IMPORT",
    "PARAMETER SHAPE VARIATION", "SYMMETRIC MODEL GENERATION",
];

#[rustfmt::skip]
const JOINING: &[&str] = &[
    "TIE", "EQUATION", "MPC", "CONTACT", "CONTACT PAIR", "COUPLING", "KINEMATIC COUPLING",
    "DISTRIBUTING COUPLING", "SHELL TO SOLID COUPLING", "RIGID BODY", "EMBEDDED ELEMENT",
    "FASTENER", "CYCLIC SYMMETRY MODEL",
];

const ANALYSIS: &[&str] = &[
    "MATERIAL",
    "BOUNDARY",
    "INITIAL CONDITIONS",
    "STEP",
    "MODEL CHANGE",
    "DISPLAY BODY",
    "PARAMETER",
];

/// Refuses those that make or move the mesh, and returns warnings of the others.
pub fn check(input: &Input) -> Result<Vec<String>> {
    let (mut joining, mut analysis) = (Tally::default(), Tally::default());
    for card in input.all_cards() {
        let among = |names: &[&str]| {
            let is_it = |name: &&&str| name.chars().filter(|&c| c != ' ').eq(card.keyword.chars());
            names.iter().find(is_it).map(|name| format!("*{name}"))
        };
        if let Some(name) = among(SHAPING) {
            bail!(
                "{}: {name} is not supported; list every node and element, as Abaqus/CAE does \
                 when it imports the file and writes it again",
                input.place(&card.lines[0])
            );
        }
        among(JOINING).inspect(|name| joining.add(name, 1));
        among(ANALYSIS).inspect(|name| analysis.add(name, 1));
    }
    let warnings = [
        (joining, "constraints and contact are left out, so only shared nodes join the solids"),
        (analysis, "only the mesh is read, so these are left out"),
    ];
    let needed = warnings.into_iter().filter(|(tally, _)| !tally.is_empty());
    Ok(needed.map(|(tally, text)| format!("{text}: {tally}")).collect())
}
