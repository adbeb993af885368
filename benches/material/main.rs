//! Times the library through its C ABI, against a floor, a textbook UMAT and MFront, in one run.
//!
//! `cargo bench` runs all parts; `cargo bench -- umat`, `crystal`, `batch`, `memory`, `mfront` or `baseline` runs one.

mod batch;
mod crystal;
mod mfront;
#[path = "../../tests/support/mod.rs"]
mod support;
mod umat;

use std::time::{Duration, Instant};

/// Seconds for each contestant. They take turns, so that all see the same machine, and each
/// returns the time of its own round; the figure is the median round.
fn race(budget: Duration, contestants: &mut [&mut dyn FnMut() -> Duration]) -> Vec<f64> {
    let (start, mut rounds) = (Instant::now(), vec![Vec::new(); contestants.len()]);
    while start.elapsed() < budget || rounds[0].len() < 5 {
        contestants.iter_mut().zip(&mut rounds).for_each(|(run, times)| times.push(run()));
    }
    rounds.iter_mut().for_each(|times| times.sort());
    rounds.iter().map(|times| times[times.len() / 2].as_secs_f64()).collect()
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn main() {
    let asked: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts: [(&str, fn()); 6] = [
        ("umat", umat::table),
        ("crystal", crystal::table),
        ("batch", batch::in_cache),
        ("memory", batch::in_memory),
        ("mfront", mfront::table),
        ("baseline", umat::against_baseline),
    ];
    for (name, run) in parts {
        if asked.is_empty() || asked.iter().any(|word| word == name) {
            run();
        }
    }
}
