//! Finds out what a CalculiX can do, by running it on one element.

use super::program::{LOG, Program, REMEDY};
use super::restart::WRITTEN;
use super::version::Version;
use std::fs;
use std::path::Path;
use std::process::ExitStatus;
use std::thread;
use std::time::{Duration, Instant};
use tdp_base::{Context, Result, bail};

const DECK: &str = include_str!("probe.inp");
const DLL_NOT_FOUND: i32 = 0xc000_0135_u32 as i32;
const SHEAR_MODULUS: f64 = 200e3 / 2.6;

struct Outcome {
    status: ExitStatus,
    log: String,
    /// The point's last 16 state variables, or none.
    state: Vec<f64>,
}

fn expected_p() -> f64 {
    (3f64.sqrt() * SHEAR_MODULUS * 2e-3 - 100.0) / (3.0 * SHEAR_MODULUS + 10e3)
}

impl Outcome {
    fn of(program: &Program, folder: &Path, deck: &str) -> Result<Self> {
        let mut child = program.command(folder, deck)?.spawn().with_context(|| {
            format!("cannot start the CalculiX {}; check CCX or --ccx", program.path.display())
        })?;
        let deadline = Instant::now() + Duration::from_secs(60);
        while child.try_wait()?.is_none() && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(5));
        }
        let _ = child.kill();
        let status = child.wait()?;
        let read = |file: &str| {
            String::from_utf8_lossy(&fs::read(folder.join(file)).unwrap_or_default()).into_owned()
        };
        let printed = read("job.dat");
        let cells: Vec<&str> = printed.split_whitespace().collect();
        let state = cells.last_chunk::<16>().and_then(|cells| {
            cells.iter().map(|cell| cell.parse().ok()).collect::<Option<Vec<f64>>>()
        });
        Ok(Self { status, log: read(LOG), state: state.unwrap_or_default() })
    }

    fn has(&self, variable: usize, expected: f64) -> bool {
        self.state.get(variable - 1).is_some_and(|found| (found / expected - 1.0).abs() < 1e-5)
    }
}

/// Proves that it calls the library, and returns its version if it tells one.
pub fn calls_the_library(program: &Program) -> Result<Option<Version>> {
    program.ensure_no_other_library()?;
    let outcome = Outcome::of(program, tdp_base::files::scratch()?.path(), DECK)?;
    if outcome.has(1, expected_p()) {
        return Ok(Version::named_in(&outcome.log));
    }
    let Outcome { status, log, state } = outcome;
    let complaint = log.lines().find(|line| line.contains("ERROR") || line.contains("error"));
    let cause = match (state.first(), complaint) {
        (Some(p), _) => format!("it gave p = {p:e} where {:e} is right", expected_p()),
        (_, Some(line)) => format!("it said: {}", line.trim()),
        _ if status.code() == Some(DLL_NOT_FOUND) => {
            "Windows did not find a DLL that it needs; put those that came with it beside it".into()
        }
        _ if log.contains("CalculiX") && !status.success() => format!(
            "it ended with {status} and no message, as a build without external behaviours does (Debian's and conda's are such)"
        ),
        _ => format!("it ended with {status}, and no result"),
    };
    bail!(
        "{} cannot use the tdp library: on a test with one element, {cause}.\n{REMEDY}",
        program.path.display()
    )
}

/// Whether the state survives a plain `*RESTART, READ`.
pub fn restarts(program: &Program) -> Result<bool> {
    let folder = tdp_base::files::scratch()?;
    let folder = folder.path();
    Outcome::of(program, folder, &DECK.replace("*END STEP", "*RESTART, WRITE\n*END STEP"))?;
    for (from, to) in [(WRITTEN, "job.rin"), ("job.dat", "first.dat")] {
        fs::rename(folder.join(from), folder.join(to))?;
    }
    let unload = "*RESTART, READ\n*STEP\n*STATIC\n*BOUNDARY\n3, 1, 1, 1.5e-3\n*END STEP\n";
    Ok(Outcome::of(program, folder, unload)?.has(1, expected_p()))
}

/// Whether it reads a card of initial state beyond its first line.
pub fn reads_all_initial_state(program: &Program) -> Result<bool> {
    let point = |threshold| format!("1, 1, 0, 0, {threshold}, 0, 0, 0\n0,0,0,0,0,0,0,0\n0,0\n");
    let card = format!("*INITIAL CONDITIONS, TYPE=SOLUTION\n{}{}*STEP\n", point(0), point(1));
    let deck = DECK.replacen("*STEP\n", &card, 1);
    Ok(Outcome::of(program, tdp_base::files::scratch()?.path(), &deck)?.has(3, 1.0))
}
