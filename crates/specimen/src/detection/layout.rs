//! Where a specimen is measured, once its axis and its grips are known.

use super::body::Body;
use super::frame::Frame;
use super::gauge::Gauge;
use super::overrides::Overrides;
use super::profile::Profile;
use super::setup::{Contents, Setup};
use super::{directions, parallel};
use crate::mesh::Point;
use std::sync::Arc;
use tdp_base::sample::{median, range};
use tdp_base::text::{round, short};
use tdp_base::{Context, Result, ensure};

pub struct Layout {
    pub frame: Frame,
    pub gauge: Gauge,
    /// What the force is divided by.
    pub section: f64,
    pub length: f64,
    /// h/L in the gauge.
    pub mesh_size: Option<f64>,
    profile: Profile,
    has_rings: bool,
    contents: Arc<Contents>,
}

impl Layout {
    /// `span` is the length between the grips.
    pub fn new(body: &Body, axis: &Point, span: [f64; 2], overrides: &Overrides) -> Result<Self> {
        let frame = directions::frame(body, axis);
        let profile = Profile::new(body, &frame, span);
        let [start, end] = overrides.gauge.unwrap_or_else(|| parallel::find(&profile));
        let ([low, high], [s, _]) = (body.extent(axis), frame.coordinates());
        // The ends that were printed must do as flags.
        let slack = 1e-4 * (high - low);
        ensure!(
            low - slack <= start && start < end && end <= high + slack,
            "the gauge is from {s} = {start} to {end}; it must rise, within {low} to {high}"
        );
        let gauge = Gauge::new(body, axis, [start.max(low), end.min(high)])
            .with_context(|| format!("the gauge, {s} from {start} to {end}, has no volume"))?;
        let mesh = body.mesh;
        let edges = (body.facets.iter().filter(|facet| gauge.shares[facet.face.element] > 0.0))
            .flat_map(|facet| facet.face.corners.windows(2))
            .map(|ends| mesh.points[ends[0]].metric_distance(&mesh.points[ends[1]]));
        let mesh_size = median(edges).map(|edge| round(edge / (high - low), 1));
        let section = overrides.section.unwrap_or(gauge.section);
        let shares = mesh.elements.iter().map(|element| element.id).zip(gauge.shares.clone());
        let shares = shares.filter(|(_, share)| *share > 0.0).collect();
        Ok(Self {
            contents: Arc::new(Contents { shares, section: gauge.section }),
            frame,
            gauge,
            section,
            length: high - low,
            mesh_size,
            profile,
            has_rings: body.has_rings(),
        })
    }

    /// The least net section between the grips, and that of a plain bar which is as stiff.
    pub fn least_and_effective_sections(&self) -> [f64; 2] {
        let areas: Vec<f64> = self.profile.within(self.profile.span).map(|cut| cut.net).collect();
        let compliance: f64 = areas.iter().map(|area| area.recip()).sum();
        [range(areas.iter().copied())[0], areas.len() as f64 / compliance]
    }

    pub fn setup(&self) -> Setup {
        let [least, most] = range(self.profile.within(self.gauge.range).map(|cut| cut.gross));
        // The outline of a ring is that of its slice.
        let factor = (most / least).powi(if self.has_rings { 2 } else { 1 });
        let uneven = (factor > 1.25).then(|| {
            format!(
                "the outline varies along the gauge, by a factor of {}, so the stress is over a mean section; --gauge and --section choose others",
                short(round(factor, 2))
            )
        });
        Setup {
            gauge: Some(self.gauge.range),
            section: Some(self.section),
            mesh_size: self.mesh_size,
            notes: uneven.into_iter().collect(),
            contents: Some(self.contents.clone()),
            ..Setup::in_frame(&self.frame)
        }
    }
}
