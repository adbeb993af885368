//! A body's sections at even steps along its axis.

use super::body::{Body, Facet};
use super::frame::Frame;
use super::outline::{Hull, Spot};
use crate::mesh::Point;
use tdp_base::sample::range;

const STATIONS: usize = 400;

#[derive(Default)]
pub struct Section {
    pub at: f64,
    pub outline: Hull,
    /// Within the outline, and of the material alone.
    pub gross: f64,
    pub net: f64,
}

/// A facet in the specimen's frame.
pub struct Side {
    pub corners: Vec<Point>,
    pub normal: Point,
    pub range: [f64; 2],
}

pub struct Profile {
    pub span: [f64; 2],
    pub sides: Vec<Side>,
    pub sections: Vec<Section>,
}

impl Profile {
    pub fn new(body: &Body, frame: &Frame, span: [f64; 2]) -> Self {
        let rotation = frame.rotation();
        let side = |facet: &Facet| {
            let corners: Vec<Point> =
                facet.corners.iter().map(|corner| rotation * corner).collect();
            Side {
                range: range(corners.iter().map(|c| c.x)),
                corners,
                normal: rotation * facet.normal,
            }
        };
        let sides: Vec<Side> = body.facets.iter().map(side).collect();
        let step = (span[1] - span[0]) / STATIONS as f64;
        // Off the round numbers, at which meshes have their faces.
        let station = |i: usize| span[0] + (i as f64 + 0.4987) * step;
        let origin = sides.first().map_or(Spot::zeros(), |side| side.corners[0].yz());
        let mut cuts = vec![(Vec::new(), 0.0); STATIONS];
        for side in &sides {
            let [first, last] = side.range.map(|s| ((s - span[0]) / step) as usize);
            for i in first..=last.min(STATIONS - 1) {
                let Some([a, b]) = side.cut(station(i)) else { continue };
                cuts[i].0.extend([a, b]);
                cuts[i].1 += 0.5 * (a - origin).perp(&(b - a));
            }
        }
        let section = |(i, (spots, net))| {
            let outline = Hull::of(spots);
            Section { at: station(i), gross: outline.area(), outline, net }
        };
        Self { span, sides, sections: cuts.into_iter().enumerate().map(section).collect() }
    }

    /// The sections in a range that have any area.
    pub fn within(&self, [from, to]: [f64; 2]) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(move |cut| cut.gross > 0.0 && (from..=to).contains(&cut.at))
    }
}

impl Side {
    /// Its line in the plane x = `at`, with the material on the left.
    pub fn cut(&self, at: f64) -> Option<[Spot; 2]> {
        let edges = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        let mut crossings = (edges.filter(|(a, b)| (a.x <= at) != (b.x <= at)))
            .map(|(a, b)| a.yz().lerp(&b.yz(), (at - a.x) / (b.x - a.x)));
        let (a, b) = (crossings.next()?, crossings.next()?);
        Some(if self.normal.yz().perp(&(b - a)) > 0.0 { [a, b] } else { [b, a] })
    }
}
