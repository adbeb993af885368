//! Finds, before a run, the faults that CalculiX would report late, obscurely or never.

use super::frequency::timing;
use super::materials::{self, Entry, UserMaterial};
use super::presets;
use super::procedures;
use super::requests::PREFIX;
use super::restart::Restart;
use super::solver::Needs;
use tdp_base::fortran;
use tdp_base::{Observer, Result, bail, ensure};
use tdp_specimen::crystal::grains::Grains;
use tdp_specimen::inp::input::{Card, Input};
use tdp_specimen::inp::syntax::LONGEST_NUMBER;
use tdp_specimen::mesh::Mesh;

/// Returns the tdp materials, and what the CalculiX must be able to do.
pub fn check(
    input: &Input,
    restart: Option<&Restart>,
    observer: &Observer,
) -> Result<(Vec<UserMaterial>, Needs)> {
    ensure!(
        input.cards("STEP").next().is_some(),
        "{} has no *STEP, so it is not a deck; `tdp deck --mesh` makes one from a mesh",
        input.files[0].display()
    );
    if let Some(card) = input
        .cards("NSET")
        .chain(input.cards("ELSET"))
        .find(|card| card.lines[0].text.contains(PREFIX))
    {
        bail!(
            "{}: this is a run's own copy of a deck; run the original",
            input.place(&card.lines[0])
        );
    }
    check_lengths(input)?;
    let mut ours = restart.map(materials::in_restart).unwrap_or_default();
    ours.extend(materials::in_deck(input)?);
    let step = restart.and_then(|restart| restart.step.as_ref());
    if let Some(material) = ours.iter().find(|material| material.used) {
        procedures::check(input, &material.name, step.is_some_and(|step| step.linear))?;
    }
    for material in ours.iter().filter(|material| material.used && material.is_logarithmic()) {
        check_large_strain(input, material, restart.is_some())?;
    }
    for material @ UserMaterial { name, entry, .. } in &ours {
        if *entry != Entry::Native && material.has_bursts() {
            observer.warn(format!(
                "through {name}, CalculiX's predictor falsifies bursts; use @TDP_MISES"
            ));
        }
    }
    if let (Some(material), Some(step)) = (ours.first(), step) {
        ensure!(
            step.p.is_some(),
            "{} holds no state variables, so the run would forget all plastic strain: CalculiX \
             2.20 as released leaves them out. Repeat the first run with CCX unset",
            material.place
        );
    }

    // A restart inherits its controls.
    let bursts = ours.iter().any(UserMaterial::has_bursts);
    if restart.is_none() && ours.is_empty() {
        observer.warn(
            "the deck has no material named @TDP_MISES or @TDP_CRYSTAL, so it does not use this library",
        );
    } else if restart.is_none() && bursts && input.cards("CONTROLS").next().is_none() {
        observer.warn(
            "the deck has no *CONTROLS; with the default ones CalculiX gives up at the first bursts (see `tdp deck`)",
        );
    }
    let place_of =
        |wanted: fn(&&UserMaterial) -> bool| Some(ours.iter().find(wanted)?.place.clone());
    let explicit = input.cards("DYNAMIC").any(|card| card.parameter("EXPLICIT").is_some());
    let needs = Needs {
        restart: restart.and_then(|restart| restart.version),
        mended_restart: step.is_some_and(|step| step.p.is_some() && !step.has_contact),
        pardiso: input
            .all_cards()
            .any(|card| card.parameter("SOLVER").as_deref() == Some("PARDISO")),
        many_constants: place_of(|material| material.constants.len() > 21),
        large_strain_umat: place_of(|material| material.entry == Entry::AbaqusLargeStrain),
        explicit_umat: place_of(|material| material.entry != Entry::Native).filter(|_| explicit),
        whole_initial_state: presets::first_ignored(input).filter(|_| !ours.is_empty()),
        restart_with_contact_energy: restart.is_none() && restarts_with_contact_energy(input),
        ..Needs::default()
    };
    if ours.first().is_some_and(|material| material.varies) {
        observer.warn(
            "the constants change with the temperature, so drops are measured with the curve's initial slope for E",
        );
    }
    Ok((ours, needs))
}

/// CalculiX gives every element six stresses, so the library cannot refuse these itself.
pub fn check_crystals(mesh: &Mesh, grains: &Grains) -> Result<()> {
    let mut crystals = mesh.elements.iter().zip(&grains.of_element).filter(|own| own.1.is_some());
    if let Some((element, _)) = crystals.find(|(element, _)| element.kind.shape.dimension() < 3) {
        bail!(
            "element {} is a {}; a crystal slips out of any plane, so it needs solid elements, and has no plane stress, plane strain or axisymmetry",
            element.id,
            element.kind.name
        );
    }
    Ok(())
}

/// NLGEOM holds for later steps, and over a restart, until it is turned off.
fn check_large_strain(input: &Input, material: &UserMaterial, mut nonlinear: bool) -> Result<()> {
    let UserMaterial { place, name, .. } = material;
    ensure!(
        material.entry == Entry::Native,
        "{place}: {name} cannot have the logarithmic strain (constant 31) in CalculiX; use @TDP_MISES"
    );
    let mut step = None;
    for card in input.all_cards() {
        if card.keyword == "STEP" {
            nonlinear = card.parameter("NLGEOM").map_or(nonlinear, |value| value != "NO");
            ensure!(
                card.parameter("PERTURBATION").is_none(),
                "{}: CalculiX cannot give the stresses of a perturbation in the logarithmic strain (constant 31) of {name}",
                input.place(&card.lines[0])
            );
            step = Some(input.place(&card.lines[0]));
        }
        ensure!(
            nonlinear || timing(input, &card).is_none(),
            "{}: the logarithmic strain (constant 31) of {name} needs NLGEOM on this *STEP",
            step.unwrap_or_default()
        );
    }
    Ok(())
}

fn check_lengths(input: &Input) -> Result<()> {
    for line in input
        .all_cards()
        .filter(|card| !matches!(card.keyword.as_str(), "" | "HEADING"))
        .flat_map(|card| card.data())
    {
        for cell in line.text.split(',').map(str::trim).filter(|cell| cell.len() > LONGEST_NUMBER) {
            let Some(value) = fortran::real(cell) else { continue };
            let cut = cell.get(..LONGEST_NUMBER).and_then(fortran::real);
            let harmless = cut.is_some_and(|cut| (cut - value).abs() <= 1e-9 * value.abs());
            ensure!(
                harmless,
                "{}: CalculiX would cut {cell} at {LONGEST_NUMBER} characters; write it with fewer digits",
                input.place(line)
            );
        }
    }
    Ok(())
}

fn restarts_with_contact_energy(input: &Input) -> bool {
    let asks_for_energy = |card: Card| {
        let is_energy = |cell: &str| ["ENER", "ELSE", "ELKE", "CELS"].contains(&cell.trim());
        card.keyword == "DYNAMIC"
            || card.is_request()
                && card.data().any(|line| line.text.to_uppercase().split(',').any(is_energy))
    };
    let of_nodes = |pair: Card| pair.parameter("TYPE").as_deref() != Some("SURFACETOSURFACE");
    input.cards("RESTART").next().is_some()
        && input.cards("CONTACTPAIR").any(of_nodes)
        && input.all_cards().any(asks_for_energy)
}
