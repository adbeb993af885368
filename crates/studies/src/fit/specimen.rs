//! The specimen that the fit simulates, and its decks.

use super::estimate::Constants;
use super::scaling::Frame;
use std::path::PathBuf;
use tdp_base::text::{round, short};
use tdp_base::{Observer, Result, check};
use tdp_specimen::deck::{Deck, Geometry, Loading, Test};
use tdp_specimen::material::MaterialOptions;

#[derive(Clone, Default, PartialEq)]
pub struct Dimensions {
    /// Your specimen's mesh, between its grips. By default: a flat dogbone
    pub mesh: Option<PathBuf>,
    /// Of the narrow part; the other sizes default to the paper's proportions. By default: 2
    pub width: Option<f64>,
    /// By default: --area over --width, or an eighth of the width
    pub thickness: Option<f64>,
    /// Of the narrow part. By default: 7 widths, or 3 less than --length
    pub parallel_length: Option<f64>,
    /// Between the grips. By default: 3 widths more than the narrow part
    pub length: Option<f64>,
    /// By default: 3 widths
    pub head_width: Option<f64>,
    /// The fillet's radius. By default: the width, if the heads have room
    pub fillet: Option<f64>,
    /// The element size over the length. By default: an eighth of the width; a fifth in CalculiX
    pub size: Option<f64>,
}

impl Dimensions {
    pub(super) fn check(&self) -> Result<()> {
        let sizes = [
            ("width", self.width),
            ("thickness", self.thickness),
            ("parallel-length", self.parallel_length),
            ("length", self.length),
            ("head-width", self.head_width),
            ("fillet", self.fillet),
            ("size", self.size),
        ];
        check::positive(&sizes)?;
        check::apart(
            ("mesh", self.mesh.is_some()),
            &sizes.map(|(name, size)| (name, size.is_some())),
        )
    }
}

/// A thick specimen gets larger elements, to keep within this many times those of a thin one.
const MOST_LAYERS: f64 = 2.0;

#[derive(Clone)]
pub struct Specimen {
    geometry: Geometry,
    /// h/L, unless the mesh is the user's.
    pub size: Option<f64>,
    /// Whether that is our choice, and so may vary.
    pub is_free: bool,
    pub description: String,
    pub is_the_papers: bool,
}

impl Specimen {
    /// By default it has `across` elements over its width.
    pub fn new(given: &Dimensions, area: Option<f64>, across: f64) -> Self {
        if let Some(path) = &given.mesh {
            let description = format!("the mesh {}", path.display());
            return Self {
                geometry: Geometry { mesh: Some(path.clone()), ..Geometry::default() },
                size: None,
                is_free: false,
                description,
                is_the_papers: false,
            };
        }
        let width = given.width.unwrap_or(2.0);
        let of_area = area.zip(given.width).map(|(area, width)| area / width);
        let thickness = given.thickness.or(of_area).unwrap_or(width / 8.0);
        let within = given.length.map(|length| (length - 3.0 * width).max(0.7 * length));
        let parallel = given.parallel_length.or(within).unwrap_or(7.0 * width);
        let length = given.length.unwrap_or(parallel + 3.0 * width);
        let fillet = given.fillet.unwrap_or(width.min((length - parallel).abs() / 3.0));
        let geometry = Geometry {
            width: Some(width),
            thickness: Some(thickness),
            gauge_length: Some(parallel),
            length: Some(length),
            head_width: Some(given.head_width.unwrap_or(3.0 * width)),
            fillet: Some(fillet),
            ..Geometry::default()
        };
        let layers = (across * thickness / width).max(1.0) * length / (10.0 * width);
        let element = width / across * (layers / MOST_LAYERS).max(1.0).cbrt();
        let is_the_papers = *given == Dimensions { size: given.size, ..Dimensions::default() };
        let [a, b, c, d] = [parallel, width, thickness, length].map(short);
        let whose = if is_the_papers { "the paper's" } else { "a" };
        Self {
            geometry,
            size: Some(given.size.unwrap_or(element / length)),
            is_free: given.size.is_none(),
            description: format!(
                "{whose} dogbone, {a} by {b} by {c} in its narrow part and {d} long"
            ),
            is_the_papers,
        }
    }

    /// Each mesh has bands of its own, so each round, counted from 0, takes another.
    pub fn in_round(&self, round: usize) -> Self {
        let factor = if self.is_free { [1.0, 1.15, 1.3, 1.07][round % 4] } else { 1.0 };
        Self { size: self.size.map(|size| factor * size), ..self.clone() }
    }

    pub fn coarser(&self) -> Option<Self> {
        Some(Self { size: Some(2.0 * self.size?), ..self.clone() })
    }

    fn test(&self) -> Test {
        Test { geometry: Geometry { size: self.size, ..self.geometry.clone() }, ..Test::default() }
    }

    /// In a rigid machine, with the files that it is read from.
    pub fn frame(&self, observer: &Observer) -> Result<(Frame, Vec<PathBuf>)> {
        let mut test = self.test();
        (test.material.young, test.material.threshold) = (Some(1.0), Some(0.0));
        let deck = test.deck(observer)?;
        let ([from, to], section) =
            (deck.setup.gauge.unwrap_or_default(), deck.setup.section.unwrap_or_default());
        let width = self.geometry.width.unwrap_or(2.0 * section.sqrt());
        let (length, shape) = (deck.length, deck.stiffness);
        Ok((
            Frame { length, gauge: to - from, width, section, shape, machine: None },
            deck.plan().inputs,
        ))
    }

    /// A test up to the plastic strain `p`, in which a drop takes some 15 increments to regain.
    pub fn deck(
        &self,
        constants: &Constants,
        frame: &Frame,
        p: f64,
        observer: &Observer,
    ) -> Result<Deck> {
        let compliance = frame.compliance(constants.young);
        let drop = constants.drop(frame, p);
        let stress = constants.hardening.mean([p, p]) + 2.0 * drop;
        // The fillets flow too.
        let travel = compliance * stress + 1.1 * frame.gauge * p;
        let increment = if drop > 0.0 { compliance * drop / 15.0 } else { travel / 500.0 };
        let list = constants.list();
        let [young, poisson, yield_stress, hardening, threshold] =
            std::array::from_fn(|i| Some(list[i]));
        let (extension, usual) = (list[5..].into(), MaterialOptions::default());
        let material = MaterialOptions {
            young,
            poisson,
            yield_stress,
            hardening,
            threshold,
            extension,
            ..usual
        };
        let [increment, final_strain] =
            [increment, travel].map(|length| Some(round(length / frame.length, 3)));
        let loading = Loading {
            increment,
            final_strain,
            machine_stiffness: frame.machine,
            ..Loading::default()
        };
        Test { material, loading, ..self.test() }.deck(observer)
    }
}
