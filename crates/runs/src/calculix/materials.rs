//! The tdp materials of a deck, or of the restart file that it goes on from.

use super::restart::Restart;
use super::restart::step::StoredMaterial;
use super::temperature::Temperatures;
use std::collections::HashSet;
use tdp::AnyLaw;
use tdp_base::{Context, Result, ensure};
use tdp_specimen::inp::input::{Card, Input};
use tdp_specimen::law::Kind;

/// After `*USER MATERIAL`, each of these silently takes its place.
const OTHER_LAWS: [&str; 7] = [
    "ELASTIC",
    "PLASTIC",
    "CREEP",
    "DEFORMATIONPLASTICITY",
    "HYPERELASTIC",
    "HYPERFOAM",
    "MOHRCOULOMB",
];

/// The ways from CalculiX into the library.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Native,
    Abaqus,
    AbaqusLargeStrain,
}

impl Entry {
    fn of(material: &str) -> Option<(Self, Kind)> {
        match material.split('@').nth(1)? {
            "TDP_MISES" => Some((Self::Native, Kind::Mises)),
            "TDP_CRYSTAL" => Some((Self::Native, Kind::Crystal)),
            "ABAQUS_TDP" => Some((Self::Abaqus, Kind::Mises)),
            "ABAQUSNL_TDP" => Some((Self::AbaqusLargeStrain, Kind::Mises)),
            _ => None,
        }
    }
}

pub struct UserMaterial {
    pub name: String,
    pub entry: Entry,
    pub kind: Kind,
    /// Those in force; if they change during the run, those of the first temperature.
    pub constants: Vec<f64>,
    /// Whether they may change with the temperature during the run.
    pub varies: bool,
    pub place: String,
    /// Whether any section has it.
    pub used: bool,
}

impl UserMaterial {
    /// `None` if a restart file has constants that the library will refuse.
    pub fn law(&self) -> Option<AnyLaw<'_>> {
        self.kind.with(&self.constants).ok()
    }

    pub fn is_logarithmic(&self) -> bool {
        self.law().is_some_and(|law| law.has_logarithmic_strain())
    }

    pub fn has_bursts(&self) -> bool {
        self.law().is_some_and(|law| law.threshold() > 0.0)
    }
}

pub fn in_deck(input: &Input) -> Result<Vec<UserMaterial>> {
    let variables = input
        .cards("DEPVAR")
        .filter_map(|card| input.numbers(card.data().next()?).ok())
        .map(|line| line[0])
        .fold(0.0, f64::max);
    let assigned: HashSet<String> =
        input.all_cards().filter_map(|card| card.parameter("MATERIAL")).collect();
    // A composite shell names its materials in its data lines.
    let composite = input.all_cards().any(|card| card.parameter("COMPOSITE").is_some());
    let temperatures = Temperatures::of(input);
    let (mut name, mut materials) = (String::new(), Vec::<UserMaterial>::new());
    for card in input.all_cards() {
        if card.keyword == "MATERIAL" {
            name = card.parameter("NAME").unwrap_or_default();
        }
        ensure!(
            !OTHER_LAWS.contains(&&*card.keyword)
                || materials.last().is_none_or(|ours| ours.name != name),
            "{}: this card would replace the *USER MATERIAL of {name}, which has its own elasticity and hardening; remove it",
            input.place(&card.lines[0])
        );
        ensure!(
            !name.starts_with("@ABAQUS") || !name.contains("_TDP_CRYSTAL"),
            "{}: CalculiX would call the crystal with other arguments than it has; name it @TDP_CRYSTAL",
            input.place(&card.lines[0])
        );
        let mechanical =
            card.keyword == "USERMATERIAL" && card.parameter("TYPE").as_deref() != Some("THERMAL");
        let Some((entry, kind)) = Entry::of(&name).filter(|_| mechanical) else { continue };
        let place = input.place(&card.lines[0]);
        let rows = rows(input, &card, kind, &temperatures).with_context(|| place.clone())?;
        let in_force = temperatures.constants_in_force(&rows);
        let (varies, constants) = (in_force.is_none(), in_force.unwrap_or(rows[0].1.clone()));
        let size = kind.with(&constants)?.state_size().max(16);
        let needed = if entry != Entry::Native && size == 16 { 13 } else { size };
        ensure!(
            variables >= needed as f64,
            "{place}: *DEPVAR is {variables}; make it {size} for {name}"
        );
        let used = composite || assigned.contains(&name);
        materials.push(UserMaterial {
            name: name.clone(),
            entry,
            kind,
            constants,
            varies,
            place,
            used,
        });
    }
    Ok(materials)
}

pub fn in_restart(restart: &Restart) -> Vec<UserMaterial> {
    let ours = |StoredMaterial { name, constants, temperatures }: &StoredMaterial| {
        let (entry, kind) = Entry::of(name)?;
        Some(UserMaterial {
            entry,
            kind,
            name: name.clone(),
            constants: constants.clone(),
            varies: *temperatures > 1,
            place: restart.path.display().to_string(),
            used: true,
        })
    };
    restart.step.iter().flat_map(|step| &step.user_materials).filter_map(ours).collect()
}

/// Each temperature, with its constants. In a deck without temperatures, only the first counts.
fn rows(
    input: &Input,
    card: &Card,
    kind: Kind,
    temperatures: &Temperatures,
) -> Result<Vec<(f64, Vec<f64>)>> {
    let count: usize = card
        .parameter("CONSTANTS")
        .and_then(|count| count.parse().ok())
        .context("CONSTANTS= needs a whole number")?;
    let lines: Vec<Vec<f64>> =
        card.data().map(|line| input.numbers(line)).collect::<Result<_>>()?;
    let misfit = format!(
        "{count} constants are declared, and must follow eight to a line; after a full last line comes one more, with a temperature"
    );
    let row = |lines: &[Vec<f64>]| {
        let fits =
            |(i, line): (usize, &Vec<f64>)| ((count - 8 * i).min(8)..=8).contains(&line.len());
        ensure!(lines.len() == count / 8 + 1 && lines.iter().enumerate().all(fits), "{misfit}");
        let values = lines.concat();
        kind.with(&values[..count])?;
        Ok((values.get(count).copied().unwrap_or(0.0), values[..count].to_vec()))
    };
    ensure!(!lines.is_empty(), "{misfit}");
    let used = if temperatures.are_absent() { 1 } else { usize::MAX };
    lines.chunks(count / 8 + 1).take(used).map(row).collect()
}
