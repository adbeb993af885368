//! Whether what a gauge reads is a tensile test of its material.

use super::frame::{self, Frame};
use crate::crystal::schmid;
use crate::mesh::Point;
use tdp::nalgebra::Matrix3;
use tdp_base::text::{round, short};

/// The mean axial stress over the root mean square of the von Mises stress: 1 in a plain bar,
/// above 0.5 in a plate with a large hole, and 0 in a bent beam.
const NO_PULL: f64 = 0.05;
const LEAST_PULL: f64 = 0.4;
const EVEN_PULL: f64 = 0.8;
/// The mean stress across the axis, and the mean shear, over the axial. Plane strain gives ν and 0.
const MOST_ACROSS: f64 = 0.5;
const MOST_SHEAR: f64 = 0.2;
/// The work of the forces across the axis, over about twice the elastic energy: 1 in a bent beam.
const MOST_SIDEWAYS_WORK: f64 = 0.5;
/// The mean stress comes from plain means over each element's points, so it is rough.
const FORCE_TOLERANCE: f64 = 0.05;
/// Clamped ends stiffen a cube by a tenth.
const SLOPE_TOLERANCE: f64 = 0.15;
const SLOPE_WORTH_A_NOTE: f64 = 0.02;

#[derive(Clone, Copy)]
pub enum Elasticity {
    Isotropic {
        young: f64,
        poisson: f64,
    },
    /// C11, C12 and C44, and Bunge's angles in the model.
    Cubic([f64; 3], [f64; 3]),
}

impl Elasticity {
    /// Along the frame's axis: E, the modulus if nothing may shear, and that in plane strain.
    fn moduli(&self, frame: &Frame) -> [f64; 3] {
        let (moduli, angles) = match *self {
            Self::Isotropic { young, poisson } => {
                return [young, young, young / (1.0 - poisson * poisson)];
            }
            Self::Cubic(moduli, angles) => (moduli, angles),
        };
        let constants = [&moduli[..], &[1.0, 0.0, 0.0, 0.0, 1.0], &angles].concat();
        let Ok(crystal) = tdp::Crystal::from_constants(&constants) else { return [f64::NAN; 3] };
        let stiffness = schmid::stiffness(&crystal, &frame.rotation().transpose());
        let direct = stiffness.fixed_view::<3, 3>(0, 0).try_inverse().unwrap_or_default();
        [schmid::young(&stiffness), direct.m11.recip(), f64::NAN]
    }
}

/// The slopes that the gauge's materials allow.
#[derive(Clone, Copy)]
pub struct Expected {
    /// In series, and side by side. Crystals that hold each other, or are clamped, cannot shear freely.
    young: [f64; 2],
    plane_strain: f64,
}

impl Expected {
    /// Each material comes with its share of the gauge.
    pub fn of(materials: &[(Elasticity, f64)], frame: &Frame) -> Self {
        let mut sums = [0.0; 3];
        for (material, share) in materials {
            let [free, unsheared, plane_strain] = material.moduli(frame);
            sums = [
                sums[0] + share / free,
                sums[1] + share * unsheared,
                sums[2] + share * plane_strain,
            ];
        }
        Self { young: [sums[0].recip(), sums[1]], plane_strain: sums[2] }
    }

    pub fn isotropic(young: f64, poisson: f64) -> Self {
        Self::of(&[(Elasticity::Isotropic { young, poisson }, 1.0)], &Frame::default())
    }

    fn allows(&self, slope: f64, tolerance: f64) -> bool {
        (self.young[0] * (1.0 - tolerance)..=self.young[1] * (1.0 + tolerance)).contains(&slope)
    }

    fn compare(&self, slope: f64) -> String {
        format!("the elastic slope is {}, where E is {}", short(slope), short(self.young[1]))
    }

    /// Whether a tensile test can have this slope.
    pub fn objection(&self, slope: f64) -> Option<String> {
        let in_plane_strain = (slope / self.plane_strain - 1.0).abs() < SLOPE_WORTH_A_NOTE;
        (!self.allows(slope, SLOPE_TOLERANCE) && !in_plane_strain).then(|| self.compare(slope))
    }

    pub fn note(&self, slope: f64) -> Option<String> {
        (!self.allows(slope, SLOPE_WORTH_A_NOTE)).then(|| {
            format!(
                "{}: the gauge is held or loaded sideways, as in plane strain or between near grips. Drops are measured from the slope",
                self.compare(slope)
            )
        })
    }
}

pub enum Fault {
    /// No curve would be true.
    Fatal(String),
    /// The force and the strain are true, but not those of a tensile test.
    NotUniaxial(String),
}

/// The means over a gauge.
pub struct Reading {
    pub axis: Point,
    /// In the specimen's frame.
    pub stress: Matrix3<f64>,
    /// The root mean square of the von Mises stress.
    pub mises: f64,
    /// Over the section.
    pub force: f64,
    pub strain: f64,
    /// That of the forces across the axis, over the integral of the squared von Mises stress.
    pub sideways_work: f64,
    /// The model's greatest displacement over its length.
    pub travel: f64,
    /// `None` unless the response is elastic, and the materials are isotropic or our crystals.
    pub expected: Option<Expected>,
}

fn per_cent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

impl Reading {
    /// As a stress, whether it is one of stress or of strain.
    pub fn size(&self) -> f64 {
        let from_strain =
            self.expected.map_or(0.0, |expected| expected.young[0] * self.strain.abs());
        self.mises.max(self.stress.amax()).max(from_strain)
    }

    pub fn slope(&self) -> Option<f64> {
        Some(round(self.force / self.strain, 6)).filter(|slope| slope.is_finite() && *slope > 0.0)
    }

    fn pull(&self) -> f64 {
        self.stress[(0, 0)].abs() / self.mises
    }

    pub fn faults(&self) -> Vec<Fault> {
        let (s, along) = (&self.stress, frame::name(&self.axis));
        let round_off =
            self.expected.map_or(0.0, |expected| 1e-7 * expected.young[0] * self.travel);
        if self.mises.max(s.amax()) <= round_off {
            return vec![Fault::Fatal("no force passes through the model".into())];
        }
        let bent = format!(
            "the model is bent, twisted or pressed rather than pulled: its mean stress along {along} is {} of its von Mises stress",
            per_cent(self.pull())
        );
        if self.pull() < NO_PULL {
            return vec![Fault::Fatal(bent)];
        }
        let axial = s[(0, 0)].abs();
        let across = s.fixed_view::<2, 2>(1, 1).symmetric_eigenvalues().amax() / axial;
        let shear = s[(0, 1)].hypot(s[(0, 2)]) / axial;
        let share = |what: &str, share: f64| {
            format!("{what} is {} of the stress along {along}", per_cent(share))
        };
        let objections = [
            (self.pull() < LEAST_PULL).then_some(bent),
            (across > MOST_ACROSS).then(|| share("the stress across the axis", across)),
            (shear > MOST_SHEAR).then(|| share("the shear", shear)),
            (self.expected)
                .filter(|expected| self.sideways_work * expected.young[0] > MOST_SIDEWAYS_WORK)
                .map(|_| format!("the model is loaded across {along} more than along it")),
            self.expected.and_then(|expected| expected.objection(self.force / self.strain)),
        ];
        let mut faults: Vec<Fault> =
            objections.into_iter().flatten().map(Fault::NotUniaxial).collect();
        faults.extend(((self.force - s[(0, 0)]).abs() > FORCE_TOLERANCE * axial).then(|| {
            Fault::Fatal(format!(
                "the force along {along} over the section is {}, but the gauge's mean stress is {}",
                short(self.force),
                short(s[(0, 0)])
            ))
        }));
        faults
    }

    pub fn notes(&self) -> Vec<String> {
        let uneven = (self.pull() < EVEN_PULL).then(|| {
            format!(
                "the gauge's stress is uneven: the axial mean is {} of the von Mises stress, so the curve is the specimen's, not the material's",
                per_cent(self.pull())
            )
        });
        let slope =
            self.expected.zip(self.slope()).and_then(|(expected, slope)| expected.note(slope));
        slope.into_iter().chain(uneven).collect()
    }
}
