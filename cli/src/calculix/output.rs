//! Follows CalculiX's `.dat` and `.sta` files as they grow, and writes the curve and the bursts.
//!
//! Only converged increments reach the `.dat` file; the `.frd` file may end in one that did not.

use super::program::JOB;
use super::restart::earlier::Earlier;
use super::restart::step::Step;
use super::taps::{PREFIX, Taps};
use crate::fortran::real;
use crate::results::{BURSTS, CURVE};
use crate::text::{exact, round};
use anyhow::{Context, Result, ensure};
use std::collections::{HashMap, VecDeque};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

/// The whole lines of a file that another program is still writing.
struct Tail {
    path: PathBuf,
    reader: Option<BufReader<File>>,
    line: Vec<u8>,
}

impl Tail {
    fn new(path: PathBuf) -> Self {
        Self { path, reader: None, line: Vec::new() }
    }

    fn next(&mut self) -> Result<Option<String>> {
        // CalculiX makes, deletes and remakes its files before it writes to them.
        if self.reader.is_none() && self.path.metadata().is_ok_and(|about| about.len() > 0) {
            self.reader = Some(BufReader::new(File::open(&self.path)?));
        }
        let Some(reader) = &mut self.reader else { return Ok(None) };
        reader.read_until(b'\n', &mut self.line)?;
        Ok(self
            .line
            .ends_with(b"\n")
            .then(|| String::from_utf8_lossy(&std::mem::take(&mut self.line)).into_owned()))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Block {
    /// The deck's own output.
    Foreign,
    Force,
    Displacement,
    PlasticStrain,
    Stress,
    Strain,
}

/// What was printed for one increment.
#[derive(Default)]
struct Frame {
    time: f64,
    blocks: Vec<Block>,
    rows: usize,
    strain: f64,
    stress: f64,
    /// Each element's id, its sum of p, and its number of points.
    plastic_strain: Vec<(usize, f64, f64)>,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub time: f64,
    pub increments: usize,
    pub iterations: usize,
    /// Rows of the curve, and the last one's strain and stress.
    pub rows: usize,
    pub last: (f64, f64),
}

pub struct Follower<'a> {
    pub progress: Progress,
    taps: &'a Taps,
    dat: Tail,
    sta: Tail,
    /// The time, number and iterations of converged increments that have no row yet.
    converged: VecDeque<(f64, usize, usize)>,
    block: Block,
    frame: Frame,
    rows_in_a_frame: usize,
    /// Each element's sum of p over its points.
    earlier_p: HashMap<usize, f64>,
    curve: BufWriter<File>,
    bursts: Option<BufWriter<File>>,
    /// The `.dat` file without our blocks, which are large and now redundant.
    foreign: BufWriter<File>,
}

impl<'a> Follower<'a> {
    pub fn new(folder: &Path, taps: &'a Taps) -> Result<Self> {
        let create = |name: &str, header: &str| -> Result<_> {
            let mut file = BufWriter::new(
                File::create(folder.join(name)).with_context(|| format!("cannot write {name}"))?,
            );
            file.write_all(header.as_bytes())?;
            Ok(file)
        };
        let tail = |extension| Tail::new(folder.join(JOB).with_extension(extension));
        Ok(Self {
            progress: Progress::default(),
            taps,
            dat: tail("dat"),
            sta: tail("sta"),
            converged: VecDeque::new(),
            block: Block::Foreign,
            frame: Frame::default(),
            rows_in_a_frame: 0,
            earlier_p: HashMap::new(),
            curve: create(CURVE, "increment,time,strain,stress,iterations\n")?,
            bursts: taps
                .records_fields()
                .then(|| create(BURSTS, "increment,element,dp\n"))
                .transpose()?,
            foreign: create("job.own", "")?,
        })
    }

    /// Goes on from a restart: from its plastic strain, and from the rows of the run that wrote it.
    pub fn resume(&mut self, step: &Step, earlier: Option<&Earlier>) -> Result<()> {
        self.progress.time = step.time;
        // With the digits that CalculiX prints, so that no change reads as none.
        let sum = |points: &Vec<f64>| points.iter().map(|&p| round(p, 7)).sum();
        self.earlier_p = (1..).zip(step.p.iter().flatten().map(sum)).collect();
        let Some(earlier) = earlier else { return Ok(()) };
        let Earlier { rows, increments, iterations, .. } = *earlier;
        self.progress = Progress { rows, increments, iterations, ..self.progress };
        if let (Some(bursts), Some(rows)) = (&mut self.bursts, &earlier.bursts) {
            bursts.write_all(rows.as_bytes())?;
        }
        Ok(self.curve.write_all(earlier.curve.as_bytes())?)
    }

    pub fn catch_up(&mut self) -> Result<()> {
        while let Some(line) = self.dat.next()? {
            self.read_dat(&line)
                .with_context(|| format!("cannot use this line of job.dat: {:?}", line.trim()))?;
        }
        self.read_sta()?;
        self.bursts.as_mut().map(Write::flush).transpose()?;
        Ok(self.curve.flush()?)
    }

    /// A CalculiX that was `killed` may have printed only part of its last increment.
    /// So may one whose disk is full, and it says nothing. Unless the output is `thinned`, each
    /// increment must have its row.
    pub fn finish(&mut self, killed: bool, thinned: bool) -> Result<()> {
        self.catch_up()?;
        let rows_due = !thinned && !matches!(self.taps, Taps::Nothing);
        let cut = !self.dat.line.is_empty() || rows_due && self.converged.len() > 1;
        if !(killed || cut) || self.frame.rows == self.rows_in_a_frame {
            self.close_frame()?;
        }
        self.catch_up()?;
        self.foreign.flush()?;
        fs::rename(self.dat.path.with_extension("own"), &self.dat.path)?;
        ensure!(
            !cut && (!rows_due || self.converged.is_empty()),
            "job.dat is cut short, so the curve has {} rows for {} increments; is the disk full, or the size of files limited?",
            self.progress.rows,
            self.progress.increments
        );
        Ok(())
    }

    fn read_sta(&mut self) -> Result<()> {
        while let Some(line) = self.sta.next()? {
            // A failed attempt is marked "1U", and is no number.
            let values: Option<Vec<f64>> = line.split_whitespace().map(real).collect();
            if let Some(&[_, _, _, iterations, time, _, _]) = values.as_deref() {
                let progress = &mut self.progress;
                (progress.time, progress.increments) = (time, progress.increments + 1);
                progress.iterations += iterations as usize;
                self.converged.push_back((time, progress.increments, iterations as usize));
            }
        }
        Ok(())
    }

    fn read_dat(&mut self, line: &str) -> Result<()> {
        let text = line.trim();
        if text.starts_with(char::is_alphabetic) && !text.starts_with("NaN") {
            self.open_block(text)?;
        } else if self.block != Block::Foreign && !text.is_empty() {
            self.read_row(text).context("it is not finite numbers")?;
        }
        if self.block == Block::Foreign {
            self.foreign.write_all(line.as_bytes())?;
        }
        Ok(())
    }

    fn open_block(&mut self, title: &str) -> Result<()> {
        self.block = match title.split(' ').next() {
            // A restart may inherit our requests, though it has no curve.
            _ if !title.contains(PREFIX) || matches!(self.taps, Taps::Nothing) => Block::Foreign,
            Some("total") => Block::Force,
            Some("displacements") => Block::Displacement,
            Some("equivalent" | "internal") => Block::PlasticStrain,
            Some("stresses") => Block::Stress,
            _ => Block::Strain,
        };
        if self.frame.blocks.contains(&self.block) {
            self.close_frame()?;
        }
        if self.block != Block::Foreign {
            self.frame.blocks.push(self.block);
            self.frame.time = title.rsplit(' ').next().and_then(real).context("it has no time")?;
        }
        Ok(())
    }

    fn read_row(&mut self, text: &str) -> Option<()> {
        let (frame, mut cells) = (&mut self.frame, text.split_ascii_whitespace());
        frame.rows += 1;
        match (self.block, self.taps) {
            (Block::Force, Taps::Solid { gauge, .. }) => {
                frame.stress = real(cells.next()?)? / gauge.section
            }
            (Block::Displacement, Taps::Solid { weights, .. }) => {
                frame.strain += weights.get(&cells.next()?.parse().ok()?)? * real(cells.next()?)?;
            }
            (Block::PlasticStrain, _) => {
                let (element, p) = (cells.next()?.parse().ok()?, real(cells.nth(1)?)?);
                match frame.plastic_strain.last_mut() {
                    Some((last, sum, count)) if *last == element => {
                        (*sum, *count) = (*sum + p, *count + 1.0)
                    }
                    _ => frame.plastic_strain.push((element, p, 1.0)),
                }
            }
            (Block::Stress, _) => frame.stress += real(cells.nth(2)?)?,
            _ => frame.strain += real(cells.nth(2)?)?,
        }
        Some(())
    }

    fn close_frame(&mut self) -> Result<()> {
        let frame = std::mem::take(&mut self.frame);
        if frame.rows == 0 {
            return Ok(());
        }
        self.rows_in_a_frame = frame.rows;
        self.read_sta()?;
        // With FREQUENCY or TIME POINTS, not every increment is printed. The .sta file has six digits.
        while self.converged.front().is_some_and(|&(time, ..)| time < frame.time * (1.0 - 1e-5)) {
            self.converged.pop_front();
        }
        let (_, increment, iterations) =
            self.converged.pop_front().unwrap_or((0.0, self.progress.rows + 1, 0));
        for (element, sum, count) in
            frame.plastic_strain.into_iter().filter(|(_, sum, _)| *sum > 0.0)
        {
            let dp = (sum - self.earlier_p.insert(element, sum).unwrap_or(0.0)) / count;
            if let (Some(bursts), true) = (&mut self.bursts, dp > 0.0) {
                writeln!(bursts, "{increment},{element},{}", exact(round(dp, 7)))?;
            }
        }
        let points =
            if matches!(self.taps, Taps::Average { .. }) { frame.rows as f64 / 2.0 } else { 1.0 };
        // No more digits than CalculiX printed, so that the file shows its true precision.
        let (strain, stress) = (round(frame.strain / points, 7), round(frame.stress / points, 7));
        writeln!(
            self.curve,
            "{increment},{},{},{},{iterations}",
            exact(frame.time),
            exact(strain),
            exact(stress)
        )?;
        (self.progress.rows, self.progress.last) = (self.progress.rows + 1, (strain, stress));
        Ok(())
    }
}
