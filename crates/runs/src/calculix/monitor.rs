//! The output monitor, which turns CalculiX's output into the curve and the bursts, as it comes.
//!
//! Only converged increments reach the `.dat` file; the `.frd` file may end in one that did not.

use super::output::{Block, Converged, Tail, numbers, tensor};
use super::requests::{Force, PREFIX, Requests};
use super::restart::earlier::Earlier;
use super::restart::step::Step;
use crate::results::{Burst, Record, Row};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fs::File;
use std::io::{BufWriter, Write};
use tdp_base::fortran::real;
use tdp_base::text::round;
use tdp_base::{Context, Result, ensure};
use tdp_specimen::mesh::Point;

const DAT: &str = "job.dat";

/// What was printed for one increment.
#[derive(Default)]
struct Frame {
    time: f64,
    blocks: Vec<Block>,
    rows: usize,
    /// The displacements that were read, and the strain from them.
    nodes: usize,
    strain: f64,
    stress: Option<f64>,
    plastic_strain: Sums,
    axial_stress: Sums,
}

/// Each element's id, its sum over its points, and their number.
#[derive(Default)]
struct Sums(Vec<(usize, f64, f64)>);

impl Sums {
    fn add(&mut self, element: f64, value: f64) {
        match self.0.last_mut() {
            Some((last, sum, count)) if *last == element as usize => {
                (*sum, *count) = (*sum + value, *count + 1.0)
            }
            _ => self.0.push((element as usize, value, 1.0)),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub time: f64,
    pub increments: usize,
    pub iterations: usize,
    pub rows: usize,
    pub last: Row,
}

pub struct Monitor<'a> {
    pub progress: Progress,
    requests: &'a Requests,
    record: &'a mut Record,
    dat: Tail,
    sta: Tail,
    /// The converged increments that have no row yet, each with its number.
    converged: VecDeque<(usize, Converged)>,
    block: Block,
    frame: Frame,
    rows_in_a_frame: usize,
    /// Each element's sum of p over its points.
    earlier_p: HashMap<usize, f64>,
    /// Each element's sums of γ over its points, and their number, as last printed.
    slips: &'a mut HashMap<usize, (Vec<f64>, f64)>,
    /// The `.dat` file without our blocks, which are large and now redundant.
    foreign: BufWriter<File>,
}

impl<'a> Monitor<'a> {
    pub fn new(
        record: &'a mut Record,
        requests: &'a Requests,
        slips: &'a mut HashMap<usize, (Vec<f64>, f64)>,
    ) -> Result<Self> {
        let foreign = File::create(record.folder.stage(DAT)?).context("cannot write job.dat")?;
        Ok(Self {
            progress: Progress::default(),
            requests,
            dat: Tail::new(record.folder.path(), "dat"),
            sta: Tail::new(record.folder.path(), "sta"),
            record,
            converged: VecDeque::new(),
            block: Block::Foreign,
            frame: Frame::default(),
            rows_in_a_frame: 0,
            earlier_p: HashMap::new(),
            slips,
            foreign: BufWriter::new(foreign),
        })
    }

    /// A preset p is no burst.
    pub fn start_from(&mut self, preset: &BTreeMap<[usize; 2], f64>) {
        for (&[element, _], &p) in preset {
            *self.earlier_p.entry(element).or_default() += round(p, 7);
        }
    }

    /// Goes on from a restart: from its plastic strain, and from the rows of the run that wrote it.
    pub fn resume(&mut self, step: &Step, earlier: Option<&Earlier>) -> Result<()> {
        self.progress.time = step.time;
        // With the digits that CalculiX prints, so that no change reads as none.
        let sum = |points: &Vec<f64>| points.iter().map(|&p| round(p, 7)).sum();
        self.earlier_p = (1..).zip(step.p.iter().flatten().map(sum)).collect();
        let Some(Earlier { rows, bursts, .. }) = earlier else { return Ok(()) };
        self.record.append(rows, bursts.as_deref().unwrap_or_default())?;
        let about = &self.record.about;
        (self.progress.increments, self.progress.iterations) = (about.increments, about.iterations);
        self.progress.rows = rows.len();
        Ok(())
    }

    pub fn catch_up(&mut self) -> Result<()> {
        while let Some(line) = self.dat.next()? {
            self.read_dat(&line)?;
        }
        self.read_sta()
    }

    /// A CalculiX that was `killed` may have printed only part of its last increment.
    /// So may one whose disk is full, and it says nothing. The last increment always has a row.
    pub fn finish(mut self, killed: bool) -> (Progress, Result<()>) {
        let whole = self.read_the_rest(killed);
        let cut_short = self.cut_short();
        let Self { progress, record, dat, foreign, .. } = self;
        drop((dat, foreign));
        let finished = whole.and_then(|whole| {
            record.folder.commit(DAT)?;
            ensure!(whole, "{cut_short}");
            Ok(())
        });
        (progress, finished)
    }

    /// Returns whether nothing is missing.
    fn read_the_rest(&mut self, killed: bool) -> Result<bool> {
        self.catch_up()?;
        let cut = self.dat.ends_within_a_line();
        let printed = self.converged.back().is_none_or(|last| is_at(last.1.time, self.frame.time));
        if !(killed || cut) && printed || self.frame.rows == self.rows_in_a_frame {
            self.close_frame()?;
        }
        self.foreign.flush().context("cannot write job.dat")?;
        Ok(!cut && (self.requests.are_none() || self.converged.is_empty()))
    }

    fn cut_short(&self) -> String {
        format!(
            "job.dat is cut short, so there are {} rows for {} increments; is the disk full, or the size of files limited?",
            self.progress.rows, self.progress.increments
        )
    }

    fn read_sta(&mut self) -> Result<()> {
        while let Some(line) = self.sta.next()? {
            let Some(converged) = Converged::parse(&line) else { continue };
            let progress = &mut self.progress;
            (progress.time, progress.increments) = (converged.time, progress.increments + 1);
            progress.iterations += converged.iterations;
            self.converged.push_back((progress.increments, converged));
        }
        Ok(())
    }

    fn read_dat(&mut self, line: &str) -> Result<()> {
        let unusable = || format!("cannot use this line of job.dat: {:?}", line.trim());
        if let Some(block) = Block::titled(line, PREFIX) {
            // A restart may inherit requests of ours that this run does not make.
            self.block = if self.requests.reads(block) { block } else { Block::Foreign };
            if self.frame.blocks.contains(&self.block) {
                self.close_frame()?;
            }
            if self.block != Block::Foreign {
                if self.block == Block::Slips {
                    self.slips.clear();
                }
                self.frame.blocks.push(self.block);
                self.frame.time =
                    line.split_whitespace().last().and_then(real).with_context(unusable)?;
            }
        } else if self.block != Block::Foreign && !line.trim().is_empty() {
            self.read_row(line).with_context(unusable)?;
        }
        if self.block == Block::Foreign {
            self.foreign.write_all(line.as_bytes()).context("cannot write job.dat")?;
        }
        Ok(())
    }

    fn read_row(&mut self, line: &str) -> Option<()> {
        if self.block == Block::Slips {
            let [element] = numbers(line)?;
            let (sums, points) =
                self.slips.entry(element as usize).or_insert_with(|| (vec![0.0; 24], 0.0));
            // After the element, the point, and the 16 variables of every law.
            for (sum, cell) in sums.iter_mut().zip(line.split_ascii_whitespace().skip(18)) {
                *sum += real(cell)?;
            }
            *points += 1.0;
            return Some(());
        }
        let frame = &mut self.frame;
        frame.rows += 1;
        match (self.block, &self.requests.curve) {
            (Block::Force, Some(curve)) => {
                frame.stress =
                    Some(curve.factor * curve.axis.dot(&Point::from(numbers::<3>(line)?)));
            }
            (Block::Displacement, Some(curve)) => {
                let [node, x, y, z] = numbers(line)?;
                frame.strain +=
                    curve.weights.get(&(node as usize))? * curve.axis.dot(&Point::new(x, y, z));
                frame.nodes += 1;
            }
            (Block::Stress, Some(curve)) => {
                let [element, _, stress @ ..] = numbers::<8>(line)?;
                frame.axial_stress.add(element, curve.axis.dot(&(tensor(stress) * curve.axis)));
            }
            _ => {
                let [element, _, p] = numbers(line)?;
                frame.plastic_strain.add(element, p);
            }
        }
        Some(())
    }

    /// With no more digits than CalculiX printed, so that the file shows its true precision.
    fn point(&self, frame: &Frame) -> Result<Option<[f64; 2]>> {
        let Some(curve) = &self.requests.curve else { return Ok(None) };
        let stress = match &curve.force {
            Force::OnNodes(_) => frame.stress,
            Force::InElements(shares) => (frame.axial_stress.0.iter())
                .map(|(element, sum, count)| {
                    Some(curve.factor * shares.get(element)? * sum / count)
                })
                .sum::<Option<f64>>()
                .filter(|_| frame.axial_stress.0.len() == shares.len()),
        };
        let stress = stress
            .filter(|_| frame.nodes == curve.weights.len())
            .with_context(|| self.cut_short())?;
        Ok(Some([frame.strain, stress].map(|value| round(value, 7))))
    }

    fn close_frame(&mut self) -> Result<()> {
        let frame = std::mem::take(&mut self.frame);
        if frame.rows == 0 {
            return Ok(());
        }
        self.rows_in_a_frame = frame.rows;
        let point = self.point(&frame)?;
        self.read_sta()?;
        // With FREQUENCY or TIME POINTS, not every increment is printed.
        let is_passed =
            |(_, at): &(usize, Converged)| at.time < frame.time && !is_at(at.time, frame.time);
        while self.converged.front().is_some_and(is_passed) {
            self.converged.pop_front();
            self.record.about.skipped += 1;
        }
        // Explicit dynamics lists no increments in the .sta file.
        let (increment, iterations) = (self.converged.pop_front())
            .map_or((self.progress.rows + 1, 0), |(number, at)| (number, at.iterations));
        let mut bursts = Vec::new();
        for (element, sum, count) in
            frame.plastic_strain.0.into_iter().filter(|(_, sum, _)| *sum > 0.0)
        {
            let dp = (sum - self.earlier_p.insert(element, sum).unwrap_or(0.0)) / count;
            bursts.extend((dp > 0.0).then(|| Burst { increment, element, dp: round(dp, 7) }));
        }
        let [strain, stress] = [0, 1].map(|i| Some(point?[i]));
        let row = Row { increment, time: frame.time, strain, stress, iterations, event: None };
        self.record.append(&[row], &bursts)?;
        (self.progress.rows, self.progress.last) = (self.progress.rows + 1, row);
        Ok(())
    }
}

/// The `.sta` file has six digits.
fn is_at(listed: f64, printed: f64) -> bool {
    (listed - printed).abs() <= 1e-5 * printed
}
