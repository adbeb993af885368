//! The specimen that the fit simulates, and its decks.

use super::estimate::Constants;
use super::scaling::Frame;
use crate::deck::{Deck, Test};
use crate::text::{exact, positive, short};
use anyhow::Result;
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(clap::Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Specimen")]
pub struct Dimensions {
    /// Your specimen's mesh, between its grips [default: a flat dogbone]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["width", "thickness", "parallel_length", "length", "head_width", "fillet", "size"])]
    pub mesh: Option<PathBuf>,
    /// Of the narrow part; the other sizes default to the paper's proportions [default: 2]
    #[arg(long, value_parser = positive)]
    width: Option<f64>,
    /// [default: --area over --width, or an eighth of the width]
    #[arg(long, value_parser = positive)]
    thickness: Option<f64>,
    /// Of the narrow part [default: 7 widths, or 3 less than --length]
    #[arg(long, value_parser = positive, value_name = "LENGTH")]
    parallel_length: Option<f64>,
    /// Between the grips [default: 3 widths more than the narrow part]
    #[arg(long, value_parser = positive)]
    length: Option<f64>,
    /// [default: 3 widths]
    #[arg(long, value_parser = positive)]
    head_width: Option<f64>,
    /// The fillet's radius [default: the width, if the heads have room]
    #[arg(long, value_parser = positive)]
    fillet: Option<f64>,
    /// The element size over the length [default: an eighth of the width; a fifth in CalculiX]
    #[arg(long, value_parser = positive, value_name = "H/L")]
    size: Option<f64>,
}

/// A thick specimen gets larger elements, to keep within this many times those of a thin one.
const MOST_LAYERS: f64 = 2.0;

#[derive(Clone)]
pub struct Specimen {
    flags: Vec<OsString>,
    /// h/L, unless the mesh is the user's.
    pub size: Option<f64>,
    /// Whether that is our choice, and so may vary.
    pub is_free: bool,
    pub description: String,
    width: Option<f64>,
    pub is_the_papers: bool,
}

impl Specimen {
    /// By default it has `across` elements over its width.
    pub fn new(given: &Dimensions, area: Option<f64>, across: f64) -> Self {
        if let Some(path) = &given.mesh {
            let mut flag = OsString::from("--mesh=");
            flag.push(path);
            let description = format!("the mesh {}", path.display());
            return Self {
                flags: vec![flag],
                size: None,
                is_free: false,
                description,
                width: None,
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
        let sizes = [
            ("width", width),
            ("thickness", thickness),
            ("gauge-length", parallel),
            ("length", length),
            ("head-width", given.head_width.unwrap_or(3.0 * width)),
            ("fillet", fillet),
        ];
        let layers = (across * thickness / width).max(1.0) * length / (10.0 * width);
        let element = width / across * (layers / MOST_LAYERS).max(1.0).cbrt();
        let is_the_papers = *given == Dimensions { size: given.size, ..Dimensions::default() };
        let [a, b, c, d] = [parallel, width, thickness, length].map(short);
        let whose = if is_the_papers { "the paper's" } else { "a" };
        Self {
            flags: sizes.map(|(name, value)| format!("--{name}={}", exact(value)).into()).into(),
            size: Some(given.size.unwrap_or(element / length)),
            is_free: given.size.is_none(),
            description: format!(
                "{whose} dogbone, {a} by {b} by {c} in its narrow part and {d} long"
            ),
            width: Some(width),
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

    fn deck_with(&self, more: impl IntoIterator<Item = String>) -> Result<Deck> {
        let size = self.size.map(|size| format!("--size={size}"));
        let more = size.into_iter().chain(more).map(OsString::from);
        Test::from_flags(self.flags.iter().cloned().chain(more))?.deck()
    }

    /// In a rigid machine, with the files that it is read from.
    pub fn frame(&self) -> Result<(Frame, Vec<PathBuf>)> {
        let deck = self.deck_with(["--young=1".into(), "--threshold=0".into()])?;
        let ([from, to], section) =
            (deck.setup.gauge.unwrap_or_default(), deck.setup.section.unwrap_or_default());
        let width = self.width.unwrap_or(2.0 * section.sqrt());
        let (length, shape) = (deck.length, deck.stiffness);
        Ok((
            Frame { length, gauge: to - from, width, section, shape, machine: None },
            deck.plan().inputs,
        ))
    }

    /// A test up to the plastic strain `p`, in which a fall takes some 15 increments to regain.
    pub fn deck(&self, constants: &Constants, frame: &Frame, p: f64) -> Result<Deck> {
        let compliance = frame.compliance(constants.young);
        let fall = constants.fall(frame, p);
        let stress = constants.hardening.mean([p, p]) + 2.0 * fall;
        // The fillets flow too.
        let travel = compliance * stress + 1.1 * frame.gauge * p;
        let increment = if fall > 0.0 { compliance * fall / 15.0 } else { travel / 500.0 };
        let list = constants.list();
        let names = ["young", "poisson", "yield-stress", "hardening", "threshold"];
        let named = names.into_iter().zip(list.iter().copied());
        let loading = [("increment", increment), ("final-strain", travel)];
        let all = named
            .chain(list[5..].iter().map(|&value| ("extension", value)))
            .chain(
                loading.map(|(name, length)| (name, crate::text::round(length / frame.length, 3))),
            )
            .chain(frame.machine.map(|stiffness| ("machine-stiffness", stiffness)));
        self.deck_with(all.map(|(name, value)| format!("--{name}={value}")))
    }
}
