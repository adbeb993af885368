//! Bands, measured as the paper does: by Δp along the specimen's axis.

use crate::results::{Event, History};
use serde::Serialize;
use tdp::AnyLaw;
use tdp_base::sample::{Gaussian, median};
use tdp_base::text::{Facts, exact, fact, round, short, to_csv};
use tdp_base::{Result, check, ensure};
use tdp_curves::distribution::PowerLaw;
use tdp_specimen::law::gap_modulus;
use tdp_specimen::mesh::{Mesh, Point};

const SAMPLES: usize = 4000;
/// Flow on the axis that is farther apart than this share of the length is two events.
const GAP: f64 = 0.05;
/// The paper's share φ of the specimen in a band, and the range of its geometric factor.
const BAND_SHARE: f64 = 0.045;
const GEOMETRIC_FACTOR: [f64; 2] = [0.35, 0.4];

#[derive(Clone)]
pub struct BandOptions {
    /// An event on the line is a band if its mean dp exceeds this many times dp_min
    pub least_strain: f64,
    /// Where, across the width, the line of measurement lies. By default: the axis, or beside a hole in it
    pub line: Option<f64>,
}

impl BandOptions {
    pub fn check(&self) -> Result<()> {
        check::positive(&[("least-strain", Some(self.least_strain))])?;
        check::finite(&[("line", self.line)])
    }
}

impl Default for BandOptions {
    fn default() -> Self {
        Self { least_strain: 3.0, line: None }
    }
}

/// A line along x at mid-thickness: the stretch of it in each element that it crosses.
pub struct Axis {
    y: f64,
    stretches: Vec<Option<[f64; 2]>>,
}

impl Axis {
    /// Positions are shares of the length, from the held end.
    pub fn new(mesh: &Mesh, gauge: Option<[f64; 2]>, y: Option<f64>) -> Result<Self> {
        // Half a specimen has its gauge off the middle of its heads.
        let [low, high] = mesh.bounds();
        let x = gauge.map_or(low.x.midpoint(high.x), |[from, to]| from.midpoint(to));
        let section = Self::bounds_at(mesh, x).unwrap_or([low, high]);
        let middle = section[0].y.midpoint(section[1].y);
        let (axis, covered) = Self::at(mesh, section, y.unwrap_or(middle));
        ensure!(y.is_none() || covered > 0, "the line at {} misses the specimen", axis.y);
        let (beside, covered_beside) = Self::at(mesh, section, middle.midpoint(section[1].y));
        Ok(if y.is_none() && covered_beside > covered + 2 { beside } else { axis })
    }

    /// Of the elements that reach `x`.
    fn bounds_at(mesh: &Mesh, x: f64) -> Option<[Point; 2]> {
        let corners = mesh.elements.iter().map(|e| e.corners().iter().map(|&n| mesh.points[n]));
        let reaching =
            corners.filter(|c| c.clone().any(|p| p.x <= x) && c.clone().any(|p| p.x >= x));
        reaching.flatten().map(|p| [p, p]).reduce(|[low, high], [p, _]| [low.inf(&p), high.sup(&p)])
    }

    fn at(mesh: &Mesh, [low, high]: [Point; 2], y: f64) -> (Self, usize) {
        // Slightly off the middle, where a structured mesh has its faces.
        let start = Point::new(
            mesh.bounds()[0].x,
            y + 3.9e-7 * (high.y - low.y),
            low.z + 0.500_001 * (high.z - low.z),
        );
        let step = mesh.length() / SAMPLES as f64;
        let mut owners = vec![None; SAMPLES];
        for (index, element) in mesh.elements.iter().enumerate() {
            for tetrahedron in mesh.tetrahedra(element) {
                let extent = |axis: usize| {
                    tdp_base::sample::range(
                        tetrahedron.corners.map(|corner| corner[axis] - start[axis]),
                    )
                };
                let crosses =
                    [1, 2].map(extent).iter().all(|[low, high]| *low <= 0.0 && *high >= 0.0);
                let Some(inverse) = tetrahedron.edges().try_inverse().filter(|_| crosses) else {
                    continue;
                };
                let [first, last] = extent(0).map(|x| (x / step) as usize);
                for sample in first..=last.min(SAMPLES - 1) {
                    let local = inverse
                        * (start + Point::x() * step * (sample as f64 + 0.5)
                            - tetrahedron.corners[0]);
                    if local.min() >= -1e-9 && local.sum() <= 1.0 + 1e-9 {
                        owners[sample] = Some(index);
                    }
                }
            }
        }
        let mut stretches = vec![None; mesh.elements.len()];
        for (sample, owner) in owners.iter().enumerate() {
            if let Some(owner) = *owner {
                let at = |sample: usize| sample as f64 / SAMPLES as f64;
                stretches[owner].get_or_insert([at(sample); 2])[1] = at(sample + 1);
            }
        }
        (Self { y, stretches }, owners.iter().flatten().count())
    }

    /// The stretches that flowed, with their Δp, in order.
    pub fn profile(&self, event: &Event) -> Vec<([f64; 2], f64)> {
        let mut profile: Vec<_> = event
            .bursts
            .iter()
            .filter_map(|&(element, dp)| Some((self.stretches[element]?, dp)))
            .collect();
        profile.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        profile
    }
}

/// Lengths are shares of the specimen's length.
#[derive(Serialize)]
pub struct Band {
    #[serde(skip)]
    pub event: usize,
    pub increment: usize,
    pub strain: f64,
    pub position: f64,
    pub width: f64,
    /// The mean Δp on the line.
    pub plastic_strain: f64,
    /// To the axis, in degrees.
    pub angle: f64,
    /// From the band before.
    pub distance: Option<f64>,
}

#[derive(Serialize)]
pub struct Bands {
    pub format: u32,
    /// The coordinate across the width, and the line's.
    #[serde(skip)]
    across: &'static str,
    pub line: f64,
    pub threshold: f64,
    pub width: Gaussian,
    /// In multiples of Δp_min.
    pub plastic_strain: Gaussian,
    /// The paper's estimate of that, for von Mises.
    pub estimated_plastic_strain: Option<[f64; 2]>,
    pub median_angle: Option<f64>,
    pub distance: PowerLaw,
    pub bands: Vec<Band>,
}

impl Bands {
    pub fn new(history: &History, axis: &Axis, law: &AnyLaw, least_strain: f64) -> Self {
        let threshold = law.threshold();
        let mut bands: Vec<Band> = Vec::new();
        for (index, event) in history.events.iter().enumerate().filter(|_| threshold > 0.0) {
            for group in axis.profile(event).chunk_by(|a, b| b.0[0] - a.0[1] < GAP) {
                let integral = |f: fn(f64, f64) -> f64| {
                    group
                        .iter()
                        .map(|&([from, to], dp)| (to - from) * f(0.5 * (from + to), dp))
                        .sum::<f64>()
                };
                let width = integral(|_, _| 1.0);
                let (position, plastic_strain) =
                    (integral(|x, _| x) / width, integral(|_, dp| dp) / width);
                if plastic_strain > least_strain * threshold {
                    let distance = bands.last().map(|last| (position - last.position).abs());
                    let angle = angle(&history.aligned, event, position, axis.y);
                    bands.push(Band {
                        event: index,
                        increment: event.increment,
                        strain: event.strain.unwrap_or_default(),
                        position,
                        width,
                        plastic_strain,
                        angle,
                        distance,
                    });
                }
            }
        }
        let width = Gaussian::fit(&bands.iter().map(|band| band.width).collect::<Vec<_>>());
        let distances: Vec<f64> = bands.iter().filter_map(|band| band.distance).collect();
        // A band cannot follow much nearer than its own half-width.
        let nearest = round(width.mean.unwrap_or(0.04) / 2.0, 2);
        let farthest = round(
            1.005 * tdp_base::sample::range(distances.iter().copied())[1].max(2.0 * nearest),
            3,
        );
        let estimate = |material: tdp::Material| {
            let tdp::Parameters { young, poisson, hardening_modulus: hardening, .. } =
                material.parameters();
            let gap = gap_modulus(young, poisson, hardening);
            GEOMETRIC_FACTOR.map(|factor| factor * gap / (BAND_SHARE * young + hardening))
        };
        Self {
            format: 1,
            across: history.frame.coordinates()[1],
            line: axis.y,
            threshold,
            plastic_strain: Gaussian::fit(
                &bands.iter().map(|band| band.plastic_strain / threshold).collect::<Vec<_>>(),
            ),
            estimated_plastic_strain: law.mises().map(estimate),
            median_angle: median(bands.iter().map(|band| band.angle))
                .filter(|_| width.mean.is_some()),
            distance: PowerLaw::pure(&distances, nearest, farthest),
            width,
            bands,
        }
    }

    pub fn facts(&self) -> Facts {
        if self.threshold == 0.0 {
            return vec![fact("Bands", "none: with dp_min = 0 the flow is continuous")];
        }
        // The paper's figures are for von Mises.
        let beside = |ours: String, theirs: &str| match self.estimated_plastic_strain {
            Some(_) => format!("{ours} ({theirs})"),
            None => ours,
        };
        let [low, high] = self.estimated_plastic_strain.unwrap_or_default();
        let angle = self
            .median_angle
            .map(|angle| format!("median {angle:.1}°"))
            .or(self.width.reason.clone());
        let range = format!("on [{}, {}] L", exact(self.distance.xmin), exact(self.distance.cut));
        vec![
            fact(
                "Bands",
                format!("{}, on the line {} = {}", self.bands.len(), self.across, short(self.line)),
            ),
            fact("  Width", beside(self.width.describe(" L"), "the paper's dogbone: 0.04 L")),
            fact(
                "  Plastic strain",
                beside(
                    self.plastic_strain.describe(" dp_min"),
                    &format!("the paper's estimate: {low:.1} to {high:.1}"),
                ),
            ),
            fact("  Angle to the axis", beside(angle.unwrap_or_default(), "theory: 54.7°")),
            fact(
                "  Distance exponent",
                beside(
                    format!("{range}: {}", self.distance.describe()),
                    "the paper's dogbone: 1.0",
                ),
            ),
        ]
    }

    pub fn to_csv(&self) -> Result<String> {
        let header =
            ["increment", "strain", "position", "width", "plastic_strain", "angle", "distance"];
        let row = |band: &Band| {
            let values =
                [band.strain, band.position, band.width, band.plastic_strain, band.angle].map(Some);
            let cells = values
                .into_iter()
                .chain([band.distance])
                .map(|value| value.map(|value| exact(round(value, 6))));
            std::iter::once(band.increment.to_string())
                .chain(cells.map(Option::unwrap_or_default))
                .collect()
        };
        to_csv(std::iter::once(header.map(Into::into).to_vec()).chain(self.bands.iter().map(row)))
    }
}

/// From the regression of x on y over the nearby flow, which a band's thickness does not bias.
/// Two bands that cross give about 90°.
fn angle(mesh: &Mesh, event: &Event, position: f64, line: f64) -> f64 {
    let x = mesh.bounds()[0].x + position * mesh.length();
    let reach = 2.0 * GAP * mesh.length();
    let cloud: Vec<(Point, f64)> = (event.bursts.iter())
        .map(|&(element, dp)| {
            (mesh.centre(&mesh.elements[element]), dp * mesh.volume(&mesh.elements[element]))
        })
        .filter(|(centre, _)| (centre.x - x).hypot(centre.y - line) < reach)
        .collect();
    let total: f64 = cloud.iter().map(|(_, weight)| weight).sum();
    let middle = cloud.iter().map(|(centre, weight)| centre * (weight / total)).sum::<Point>();
    let moment = |axis: usize| {
        cloud
            .iter()
            .map(|(centre, weight)| weight * (centre - middle)[axis] * (centre - middle).y)
            .sum::<f64>()
    };
    if moment(1) > 0.0 { moment(1).atan2(moment(0).abs()).to_degrees() } else { 90.0 }
}
