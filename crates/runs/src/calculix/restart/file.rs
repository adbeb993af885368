//! The restart file that a deck goes on from. It holds the model, which such a deck does not.

use super::records::{Record, Records};
use super::step::{self, Step};
use crate::calculix::version::Version;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use tdp_base::{Context, Observer, Result, ensure};
use tdp_specimen::inp::input::Input;
use tdp_specimen::mesh::{Mesh, build::Builder, kind::Kind};

pub const WRITTEN: &str = "job.rout";

pub struct Restart {
    pub path: PathBuf,
    /// Of the CalculiX that wrote it. No other can read it.
    pub version: Option<Version>,
    /// `None` for a version whose layout we do not know.
    pub step: Option<Step>,
}

impl Restart {
    /// `named` is a restart file or a run's folder; by default, the file is the deck's `.rin`.
    pub fn of(input: &Input, named: Option<&Path>, observer: &Observer) -> Result<Option<Self>> {
        let Some(card) = input.restart() else {
            ensure!(
                named.is_none(),
                "--restart needs a deck that starts with *RESTART, READ; {} has none",
                input.files[0].display()
            );
            return Ok(None);
        };
        let place = input.place(&card.lines[0]);
        let path = match named {
            Some(folder) if folder.is_dir() => folder.join(WRITTEN),
            Some(file) => file.to_owned(),
            None => input.files[0].with_extension("rin"),
        };
        ensure!(
            path.is_file(),
            "{place}: there is no restart file {}; pass --restart with the folder of a run that had *RESTART, WRITE",
            path.display()
        );
        let wanted = card.parameter("STEP").map_or(Ok(0), |number| number.parse());
        let wanted = wanted.with_context(|| format!("{place}: STEP= needs a whole number"))?;
        let context = format!("{place}: cannot go on from {}", path.display());
        Self::read(path, wanted, observer).map(Some).context(context)
    }

    /// Step 0 is the last.
    fn read(path: PathBuf, wanted: i32, observer: &Observer) -> Result<Self> {
        let mut file = Records::open(&path)?;
        let records = file.index();
        let mut starts = Vec::new();
        for (i, pair) in records.windows(2).enumerate() {
            if pair[0].length == 80 && file.bytes(pair[0])?.starts_with(b"Version ") {
                starts.push((i, file.integers(pair[1])?.first().copied().unwrap_or(0)));
            }
        }
        ensure!(starts.first().is_some_and(|&(i, _)| i == 0), "it is no CalculiX restart file");
        let version = Version::named_in(&file.texts(records[0], 80)?[0]);
        let numbers: Vec<String> = starts.iter().map(|(_, number)| number.to_string()).collect();
        let chosen = match wanted {
            0 => starts.len() - 1,
            _ => (starts.iter().position(|&(_, number)| number == wanted))
                .with_context(|| format!("it has no step {wanted}, only {}", numbers.join(", ")))?,
        };
        let end = starts.get(chosen + 1).map_or(records.len(), |&(i, _)| i);
        let records: &[Record] = &records[starts[chosen].0 + 1..end];
        let step = if step::is_whole(records) {
            Step::read(&mut file, records)
        } else {
            let earlier = if chosen > 0 { "; choose an earlier one with STEP=" } else { "" };
            Err(tdp_base::error!("its step {} is cut short{earlier}", numbers[chosen]))
        };
        let step = match step {
            Ok(step) => Some(step),
            Err(error) if version.is_some_and(Version::can_be_built) => return Err(error),
            Err(error) => {
                observer.warn(format!("tdp cannot read the model in {} ({error})", path.display()));
                None
            }
        };
        ensure!(
            version != Some(Version::DEFAULT)
                || step.as_ref().is_none_or(|step| !step.has_contact_energy),
            "it has node contact and energies, which CalculiX 2.23 reads past the end of its array. \
             Repeat the first run on 2.20, or with TYPE=SURFACE TO SURFACE, or without energy output"
        );
        let is_ring = |(_, label, _): &(_, String, _)| label.get(6..7) == Some("A");
        ensure!(
            step.as_ref().is_none_or(|step| !step.elements.iter().any(is_ring)),
            "CalculiX cannot restart an axisymmetric model, since the file does not say that it is one; put all the steps in one deck"
        );
        Ok(Self { path, version, step })
    }

    pub fn mesh(&self) -> Result<Mesh> {
        let mut builder = Builder::default();
        let Some(step) = &self.step else { return Ok(builder.finish()) };
        (1..).zip(&step.positions).for_each(|(id, &at)| builder.node(id, at.into()));
        for (id, label, start) in &step.elements {
            let Some((kind, skipped)) = original(label) else { continue };
            let nodes =
                step.nodes.get(start + skipped..start + skipped + kind.nodes()).unwrap_or_default();
            let nodes: Vec<usize> = nodes.iter().map(|&node| node as usize).collect();
            (builder.element(*id, kind, &nodes))
                .with_context(|| format!("{} is damaged", self.path.display()))?;
        }
        // Shells beside solids may be the specimen.
        Ok(builder.finish_with(|element| element.kind.shape.dimension() == 2))
    }

    /// Writes the copy that CalculiX reads. It takes new sets after `*RESTART, READ` only while
    /// its restart frequency is negative, and reads that from the file; so the copy's is.
    pub fn copy_to(&self, path: &Path) -> Result<()> {
        let copy = || -> io::Result<()> {
            let mut copy = File::create(path)?;
            io::copy(&mut File::open(&self.path)?, &mut copy)?;
            if let Some(step) = &self.step {
                copy.seek(SeekFrom::Start(step.writing.1.offset()))?;
                copy.write_all(&(-1i32).to_ne_bytes())?;
            }
            Ok(())
        };
        copy().with_context(|| format!("cannot copy {} to {}", self.path.display(), path.display()))
    }
}

/// An element's kind, and the number of nodes before its own. CalculiX keeps shells, beams and plane
/// elements as solids, with a mark in the label and the solid's nodes first.
fn original(label: &str) -> Option<(&'static Kind, usize)> {
    let Some((solid, mark)) = label.split_at_checked(6).filter(|(_, mark)| !mark.is_empty()) else {
        return Some((Kind::named(label)?, 0));
    };
    let solid = Kind::named(solid.trim_end())?;
    let flat = 2 * solid.shape.corners().len() / if solid.quadratic { 2 } else { 4 };
    let name = match mark.chars().next()? {
        'S' => format!("CPS{flat}"),
        'E' => format!("CPE{flat}"),
        'A' => format!("CAX{flat}"),
        'L' => format!("S{flat}"),
        'B' => format!("B3{}", 1 + usize::from(solid.quadratic)),
        _ => return None,
    };
    // The incompatible modes take three more.
    Some((Kind::named(&name)?, solid.nodes() + if solid.name == "C3D8I" { 3 } else { 0 }))
}
