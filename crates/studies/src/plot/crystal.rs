//! A crystal's maps: its grains, which system slips where, and the traces that Schmid's law predicts.

use super::canvas::{Canvas, Figure};
use super::map::{GREY, MARGIN, Map, Painting};
use super::poles;
use super::view::{Outline, View};
use plotters::prelude::*;
use std::collections::{BTreeMap, HashMap};
use tdp_base::Result;
use tdp_runs::results::crystal::Crystals;
use tdp_runs::results::{Event, History};
use tdp_runs::slip::traces;
use tdp_specimen::crystal::schmid;

/// The systems come in threes, which share a hue.
const HUES: [f64; 8] = [0.58, 0.07, 0.36, 0.88, 0.5, 0.15, 0.75, 0.0];
const LISTED_SYSTEMS: usize = 12;
const TRACE: RGBColor = RGBColor(230, 30, 30);

type Lines = Vec<(Outline, ShapeStyle)>;

pub struct Maps<'a> {
    history: &'a History,
    crystals: &'a Crystals,
    view: View,
}

impl<'a> Maps<'a> {
    pub fn new(history: &'a History, crystals: &'a Crystals) -> Self {
        Self { history, crystals, view: View::of(&history.aligned) }
    }

    pub fn grains(&self) -> Result<Figure> {
        let (grains, axis) = (&self.crystals.grains, &self.history.frame.axis);
        let all = Vec::from_iter(grains.all.iter().map(|grain| grain.pole(axis)));
        let colour = |element: usize| {
            let [red, green, blue] = poles::colour(all[grains.of_element[element]?]);
            Some(RGBColor(red, green, blue))
        };
        let svg = self.painting(colour).svg(poles::KEY_WIDTH, |side| poles::key(side, &all))?;
        Ok(Figure::new(
            "grains",
            "The grains, coloured by their direction along the specimen's axis.",
            svg,
        ))
    }

    pub fn systems(&self) -> Result<Figure> {
        let colour = |s: usize| {
            let (red, green, blue) = HSLColor(HUES[s / 3], 0.75, [0.32, 0.52, 0.74][s % 3]).rgb();
            RGBColor(red, green, blue)
        };
        let mut seen = BTreeMap::new();
        for &(element, _) in &self.view.faces {
            if let Some((s, grain)) =
                self.crystals.chief_system(element).zip(self.crystals.grains.of(element))
            {
                *seen.entry((s, schmid::name(grain.lattice.system(s)))).or_insert(0) += 1;
            }
        }
        let mut listed = Vec::from_iter(seen);
        listed.sort_by_key(|entry| -entry.1);
        listed.truncate(LISTED_SYSTEMS);
        listed.sort();
        let legend = |side: &Canvas| {
            for (((s, name), _), row) in listed.iter().zip(0..) {
                let y = MARGIN as i32 + 35 * row;
                side.draw(&Rectangle::new([(0, y), (36, y + 28)], colour(*s).filled()))?;
                side.draw(&Text::new(
                    format!("{}: {name}", s + 1),
                    (48, y + 2),
                    ("sans-serif", 32),
                ))?;
            }
            Ok(())
        };
        let painting = self.painting(|element| self.crystals.chief_system(element).map(colour));
        let caption =
            "The system that has slipped most, in its grain's own axes. Grey has never slipped.";
        Ok(Figure::new("systems", caption, painting.svg(poles::KEY_WIDTH, legend)?))
    }

    /// Each grain that slips in `events` gets its lines through the middle of that slip.
    pub fn traces(&self, events: &[Event], label: &'static str) -> Result<String> {
        let (history, grains, field) =
            (self.history, &self.crystals.grains, self.history.field(events));
        let mut seen = BTreeMap::<usize, [f64; 4]>::new();
        for (element, outline) in &self.view.faces {
            let Some(grain) = grains.of_element[*element] else { continue };
            let ((x, y), area) = middle_and_area(outline);
            // The square keeps the lines on a band, whatever else slips in the grain.
            let (sums, weight) = (seen.entry(grain).or_default(), area * field[*element].powi(2));
            *sums = [sums[0] + weight * x, sums[1] + weight * y, sums[2] + weight, sums[3] + area];
        }
        let (mut lines, [[left, right], [bottom, top]]) = (self.boundaries(), self.view.extent);
        for (grain, [x, y, weight, area]) in seen.into_iter().filter(|own| own.1[2] > 0.0) {
            let (grain, x, y) = (&grains.all[grain], x / weight, y / weight);
            let reach = (0.45 * area.sqrt()).min(0.45 * (top - bottom)).min(0.45 * (right - left));
            let piece = |angle: f64, [from, to]: [f64; 2]| {
                let (sine, cosine) = angle.to_radians().sin_cos();
                let ends =
                    [from, to].map(|share| (x + share * reach * cosine, y + share * reach * sine));
                (ends.to_vec(), TRACE.stroke_width(4))
            };
            for system in grain.primary(&history.frame.axis).1 {
                let [slip, kink] = traces(grain, system, &history.frame);
                lines.extend(slip.map(|angle| piece(angle, [-1.0, 1.0])));
                let dashes =
                    (0..5).map(|i| [-1.0, -0.78].map(|start| start + 0.445 * f64::from(i)));
                lines.extend(dashes.filter_map(|dash| Some(piece(kink?, dash))));
            }
        }
        let [along, across] = history.frame.coordinates();
        let cells = self
            .view
            .faces
            .iter()
            .map(|(element, outline)| (outline.clone(), 100.0 * field[*element]));
        Map {
            labels: [along, across, label],
            extent: self.view.extent,
            to_scale: true,
            cells: cells.collect(),
        }
        .under(lines)
    }

    fn painting(&self, colour: impl Fn(usize) -> Option<RGBColor>) -> Painting {
        let cell = |(element, outline): &(usize, Outline)| {
            (outline.clone(), colour(*element).unwrap_or(GREY))
        };
        Painting {
            labels: self.history.frame.coordinates(),
            extent: self.view.extent,
            to_scale: true,
            cells: self.view.faces.iter().map(cell).collect(),
            lines: self.boundaries(),
        }
    }

    /// The edges between two grains.
    fn boundaries(&self) -> Lines {
        let (mut owners, mut lines) = (HashMap::new(), Lines::new());
        for (element, outline) in &self.view.faces {
            let grain = self.crystals.grains.of_element[*element];
            for (i, &from) in outline.iter().enumerate() {
                let to = outline[(i + 1) % outline.len()];
                let mut key = [from, to].map(|(x, y)| (x.to_bits(), y.to_bits()));
                key.sort_unstable();
                if owners.insert(key, grain).is_some_and(|other| other != grain) {
                    lines.push((vec![from, to], BLACK.stroke_width(1)));
                }
            }
        }
        lines
    }
}

fn middle_and_area(outline: &Outline) -> ((f64, f64), f64) {
    let (count, (x0, y0)) = (outline.len() as f64, outline[0]);
    let middle = outline.iter().fold((0.0, 0.0), |(x, y), at| (x + at.0 / count, y + at.1 / count));
    let cross =
        |two: &[(f64, f64)]| (two[0].0 - x0) * (two[1].1 - y0) - (two[1].0 - x0) * (two[0].1 - y0);
    (middle, 0.5 * outline.windows(2).map(cross).sum::<f64>().abs())
}
