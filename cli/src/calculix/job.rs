//! One run of CalculiX, from a checked deck to a result folder.

use super::diagnosis::{SPOOLES_LOG, diagnose};
use super::output::{Follower, Progress};
use super::program::{JOB, LIBRARY, Program};
use super::restart::Restart;
use super::restart::earlier::Earlier;
use super::restart::step::Step;
use super::solver::Needs;
use super::taps::Taps;
use super::{catch_interruptions, checks, interrupted};
use crate::files;
use crate::inp::input::Input;
use crate::mesh::Mesh;
use crate::results::{self, About};
use crate::text::{short, warn};
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use std::fs;
use std::path::Path;
use std::process::Child;
use std::time::{Duration, Instant};

pub const PLOT: &str = "curve.svg";
pub const SUMMARY: &str = "summary.txt";

pub struct Job {
    input: Input,
    mesh: Mesh,
    taps: Taps,
    constants: Vec<f64>,
    restart: Option<Restart>,
    earlier: Option<Earlier>,
    pub needs: Needs,
}

/// The choices that are not in the deck.
#[derive(Default)]
pub struct Choices<'a> {
    pub gauge: Option<[f64; 2]>,
    pub no_fields: bool,
    /// A restart file, or the folder of the run that wrote it.
    pub restart: Option<&'a Path>,
    /// The folders among whose runs that one may be.
    pub runs: &'a [&'a Path],
}

/// How a run ended. Whatever converged is in its folder.
pub struct Ending {
    pub about: About,
    pub rows: usize,
    pub failure: Option<anyhow::Error>,
}

impl Job {
    pub fn new(deck: &Path, choices: &Choices) -> Result<Self> {
        let input = Input::read(deck)?;
        let restart = Restart::of(&input, choices.restart)?;
        let (material, mut needs) = checks::check(&input, restart.as_ref())?;
        let mesh =
            restart.as_ref().map_or_else(|| crate::mesh::inp::read(&input), Restart::mesh)?;
        needs.nodes = mesh.points.len();
        let step = restart.as_ref().and_then(|restart| restart.step.as_ref());
        // Curves of two gauges cannot be joined.
        let earlier = (restart.as_ref().and_then(|restart| Earlier::find(restart, choices.runs)))
            .filter(|earlier| choices.gauge.is_none() || choices.gauge == earlier.about.gauge);
        let gauge = earlier.as_ref().map_or(choices.gauge, |earlier| earlier.about.gauge);
        let plastic = material.is_some()
            || input.cards("PLASTIC").next().is_some()
            || step.is_some_and(|step| step.has_plastic && step.p.is_some());
        let fields = !choices.no_fields && earlier.as_ref().is_none_or(|run| run.bursts.is_some());
        let taps = Taps::new(&input, step, &mesh, gauge, fields && plastic)?;
        let earlier = earlier.filter(|_| !matches!(taps, Taps::Nothing));
        if thins_output(&input) {
            warn(
                "CalculiX applies FREQUENCY and TIME POINTS to all output, so the curve will skip increments and merge their drops",
            );
        }
        let constants =
            material.filter(|ours| !ours.varies).map_or(Vec::new(), |ours| ours.constants);
        Ok(Self { input, mesh, taps, constants, restart, earlier, needs })
    }

    fn restarted_step(&self) -> Option<&Step> {
        self.restart.as_ref()?.step.as_ref()
    }

    /// The folder of the run whose curve this one carries on.
    pub fn joins(&self) -> Option<&Path> {
        Some(&self.earlier.as_ref()?.folder)
    }

    /// The total time at the end of the last step.
    fn duration(&self) -> f64 {
        let procedures = self
            .input
            .all_cards()
            .filter(|card| ["STATIC", "DYNAMIC", "VISCO"].contains(&card.keyword.as_str()));
        let period = |card: crate::inp::input::Card| {
            self.input.numbers(card.data().next()?).ok()?.get(1).copied()
        };
        let periods = procedures.map(|card| period(card).filter(|&time| time > 0.0).unwrap_or(1.0));
        self.restarted_step().map_or(0.0, |step| step.time) + periods.sum::<f64>()
    }

    /// Removes an earlier run's files, and no others.
    fn clear(&self, folder: &Path) -> Result<()> {
        files::create_folder(folder)?;
        let inside = |file: &&std::path::PathBuf| {
            file.canonicalize().ok().as_deref().and_then(Path::parent)
                == folder.canonicalize().ok().as_deref()
        };
        let restart = self.restart.as_ref().map(|restart| &restart.path);
        if let Some(file) = self.input.files.iter().chain(restart).find(inside) {
            anyhow::bail!(
                "the results would overwrite the folder of {}; choose another --out",
                file.display()
            );
        }
        if About::read(folder).is_ok() {
            let _ = fs::remove_dir_all(folder.join("report"));
            let _ = fs::remove_file(folder.join(SPOOLES_LOG));
        }
        let own = [
            results::ABOUT,
            results::CURVE,
            results::BURSTS,
            results::MESH,
            PLOT,
            SUMMARY,
            LIBRARY,
        ];
        let of_calculix = ["inp", "dat", "sta", "cvg", "frd", "12d", "log", "rin", "rout"]
            .map(|extension| format!("{JOB}.{extension}"));
        for name in own.into_iter().chain(of_calculix.iter().map(String::as_str)) {
            let _ = fs::remove_file(folder.join(name));
        }
        Ok(())
    }

    pub fn run(&self, solver: &Program, folder: &Path, bar: &ProgressBar) -> Result<Ending> {
        catch_interruptions();
        self.clear(folder)?;
        let gauge =
            if let Taps::Solid { gauge, .. } = &self.taps { Some(gauge.range) } else { None };
        let (solver_name, status, constants) =
            ("CalculiX".into(), "running".into(), self.constants.clone());
        let mut about = About {
            format: results::FORMAT,
            solver: solver_name,
            status,
            constants,
            gauge,
            start_time: match &self.earlier {
                Some(earlier) => earlier.about.start_time,
                None => self.restarted_step().map(|step| step.time),
            },
            increments: 0,
            iterations: 0,
            seconds: 0.0,
        };
        about.write(folder)?;
        if self.taps.records_fields() {
            files::write(&folder.join(results::MESH), crate::mesh::inp::write(&self.mesh))?;
        }
        if let Some(restart) = &self.restart {
            restart.copy_to(&folder.join(JOB).with_extension("rin"))?;
        }

        let started = Instant::now();
        let mut follower = Follower::new(folder, &self.taps)?;
        if let Some(step) = self.restarted_step() {
            follower.resume(step, self.earlier.as_ref())?;
        }
        let mut child = solver
            .command(folder, &self.taps.deck(&self.input, self.restarted_step()))?
            .spawn()
            .context("cannot start CalculiX")?;
        let watched = watch(&mut child, &mut follower, bar, self.duration());
        let _ = child.kill();
        let status = child.wait()?;
        let finished = follower.finish(status.code().is_none(), thins_output(&self.input));
        bar.finish_and_clear();

        let failure =
            diagnose(folder, status, follower.progress.increments).and(watched).and(finished).err();
        about.status = match failure {
            None => "complete",
            Some(_) if interrupted() => "interrupted",
            Some(_) => "failed",
        }
        .into();
        // Explicit dynamics lists no increments in the .sta file.
        about.increments = follower.progress.increments.max(follower.progress.rows);
        about.iterations = follower.progress.iterations;
        about.seconds = started.elapsed().as_millis() as f64 / 1e3;
        about.write(folder)?;
        Ok(Ending { about, rows: follower.progress.rows, failure })
    }
}

fn thins_output(input: &Input) -> bool {
    input.all_cards().any(|card| {
        card.parameter("FREQUENCY").is_some_and(|n| n != "1") && card.keyword != "RESTART"
            || card.parameter("TIMEPOINTS").is_some()
    })
}

fn watch(
    child: &mut Child,
    follower: &mut Follower,
    bar: &ProgressBar,
    duration: f64,
) -> Result<()> {
    bar.set_style(ProgressStyle::with_template(
        "{prefix} {bar:24} {percent:>3}% {elapsed:>4} {wide_msg}",
    )?);
    bar.set_length(1000);
    let mut shown = Instant::now();
    while child.try_wait()?.is_none() && !interrupted() {
        std::thread::sleep(Duration::from_millis(100));
        follower.catch_up()?;
        let Progress { time, increments, last: (strain, stress), .. } = follower.progress;
        let text = format!(
            "increment {increments}, strain {:.4}%, stress {}",
            100.0 * strain,
            short(stress)
        );
        // A log file gets a line now and then instead of a bar.
        if bar.is_hidden() && shown.elapsed().as_secs() >= 15 {
            eprintln!("{} {:3.0}%  {text}", bar.prefix(), 100.0 * time / duration);
            shown = Instant::now();
        }
        bar.set_position((1000.0 * time / duration) as u64);
        bar.set_message(text);
    }
    Ok(())
}
