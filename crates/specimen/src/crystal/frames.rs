//! Each element's local frame, from a deck's `*ORIENTATION` and `*DISTRIBUTION`, as CalculiX takes them.

use super::grains::Axes;
use crate::inp::input::{Card, Input, Line};
use crate::mesh::{Mesh, Point, sets};
use std::collections::HashMap;
use tdp::CoordinateSystem;
use tdp::nalgebra::Rotation3;
use tdp_base::fortran::real;
use tdp_base::{Context, Result, ensure};

/// The points a and b.
type Pair = [Point; 2];

struct Orientation {
    system: CoordinateSystem,
    /// For the elements that a distribution does not list, that of its first line.
    usual: Pair,
    listed: HashMap<usize, Pair>,
    /// A further turn about a local axis.
    turn: Axes,
}

/// A cylindrical one is taken at the element's centre.
pub fn read(input: &Input, mesh: &Mesh) -> Result<Vec<Axes>> {
    let (sets, mut orientations) = (sets::of_elements(input)?, HashMap::new());
    for card in input.cards("ORIENTATION") {
        let orientation =
            Orientation::read(input, &card, &sets).with_context(|| input.place(&card.lines[0]))?;
        orientations.entry(card.parameter("NAME").unwrap_or_default()).or_insert(orientation);
    }
    let mut of_id = HashMap::new();
    for card in input.all_cards().filter(|card| card.keyword.ends_with("SECTION")) {
        let find = |name: String| {
            let place = input.place(&card.lines[0]);
            orientations
                .get(&name)
                .with_context(|| format!("{place}: there is no *ORIENTATION named {name}"))
        };
        let orientation = card.parameter("ORIENTATION").map(find).transpose()?;
        let members = card.parameter("ELSET").and_then(|name| sets.get(&name));
        of_id.extend(members.into_iter().flatten().map(|&id| (id, orientation)));
    }
    let of_element = mesh.elements.iter().map(|element| match of_id.get(&element.id) {
        Some(Some(own)) => own.at(element.id, &mesh.centre(element)).with_context(|| {
            format!(
                "{}: the orientation of element {} does not give three axes",
                input.files[0].display(),
                element.id
            )
        }),
        _ => Ok(Axes::identity()),
    });
    of_element.collect()
}

fn cells(line: &Line) -> Vec<String> {
    line.text.split(',').map(|cell| cell.replace([' ', '\t'], "").to_uppercase()).collect()
}

/// A blank is 0.
fn pair(cells: &[String]) -> Option<Pair> {
    let number = |i: usize| {
        cells.get(i).filter(|cell| !cell.is_empty()).map_or(Some(0.0), |cell| real(cell))
    };
    let point = |i: usize| Some(Point::new(number(i)?, number(i + 1)?, number(i + 2)?));
    Some([point(0)?, point(3)?])
}

impl Orientation {
    fn read(input: &Input, card: &Card, sets: &sets::Sets) -> Result<Self> {
        let mut lines = card.data();
        let first = cells(lines.next().context("it needs two points, or a distribution's name")?);
        let (mut usual, mut listed, mut count) = (pair(&first), HashMap::new(), 0);
        let is_named =
            |card: &Card| usual.is_none() && card.parameter("NAME").as_ref() == first.first();
        for line in Vec::from_iter(
            input.cards("DISTRIBUTION").filter(is_named).flat_map(|card| card.data()),
        ) {
            let (cells, place) = (cells(line), || input.place(line));
            let own = pair(&cells[1..])
                .with_context(|| format!("{}: six numbers must follow the element", place()))?;
            usual.get_or_insert(own);
            count += 1;
            match cells[0].parse::<usize>() {
                Ok(id) => drop(listed.insert(id, own)),
                _ if cells[0].is_empty() => {}
                _ => {
                    let members = sets.get(&cells[0]).with_context(|| {
                        format!("{}: there is no element set {}", place(), cells[0])
                    })?;
                    listed.extend(members.iter().map(|&id| (id, own)));
                }
            }
        }
        let usual =
            usual.with_context(|| format!("there is no *DISTRIBUTION named {}", first[0]))?;
        let mut turn = Axes::identity();
        if let Some(values) = lines.next().map(|line| input.numbers(line)).transpose()? {
            ensure!(
                [1.0, 2.0, 3.0].contains(&values[0]),
                "the axis of its further turn must be 1, 2 or 3"
            );
            // It converts the angle to radians once more for each line.
            ensure!(
                count < 2,
                "CalculiX gives this further turn only to the first line of a *DISTRIBUTION; turn each line's points instead"
            );
            let angle = values.get(1).map_or(0.0, |angle| angle.to_radians());
            turn = Rotation3::new(Point::ith(values[0] as usize - 1, -angle)).into();
        }
        let is_cylindrical = card.parameter("SYSTEM").is_some_and(|system| system.starts_with('C'));
        let system = if is_cylindrical {
            CoordinateSystem::Cylindrical
        } else {
            CoordinateSystem::Rectangular
        };
        Ok(Self { system, usual, listed, turn })
    }

    fn at(&self, id: usize, centre: &Point) -> Option<Axes> {
        let pair = self.listed.get(&id).unwrap_or(&self.usual);
        Some(self.turn * self.system.axes(pair, centre)?)
    }
}
