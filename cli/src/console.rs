//! What the libraries tell, as the terminal shows it.

use crate::interrupt;
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use std::collections::HashMap;
use std::io::{self, Write};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use tdp_base::{Event, Observer, Progress, Result, bail};

const BAR: &str = "{prefix} {bar:24} {percent:>3}% {elapsed:>4} {wide_msg}";
/// Between two lines of progress, where there is no terminal for a bar.
const PAUSE: Duration = Duration::from_secs(15);

static UNPRINTED: OnceLock<io::Error> = OnceLock::new();

/// A failure waits for [`all_printed`], so that a run still saves its results. A reader that has
/// gone, as `head` does, is no failure.
pub fn print(text: impl std::fmt::Display) {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => drop(UNPRINTED.set(error)),
        _ => {}
    }
}

pub fn all_printed() -> Result<()> {
    UNPRINTED.get().map_or(Ok(()), |error| bail!("cannot write the output: {error}"))
}

pub fn observer() -> Observer {
    let console = Mutex::new(Console::default());
    let listen = move |event| console.lock().unwrap_or_else(PoisonError::into_inner).show(event);
    Observer::new(listen, interrupt::asked)
}

#[derive(Default)]
struct Console {
    bars: MultiProgress,
    /// Each run's bar, and when its progress was last logged.
    runs: HashMap<String, (ProgressBar, Instant)>,
}

impl Console {
    fn show(&mut self, event: Event) {
        match event {
            Event::Warning(text) => self.bars.suspend(|| eprintln!("tdp: warning: {text}")),
            Event::Note(text) => self.bars.suspend(|| eprintln!("{text}")),
            Event::Result(text) => self.bars.suspend(|| print(text)),
            Event::SolverStarts => interrupt::catch(),
            Event::Progress(progress) => self.advance(progress),
            Event::RunEnds(run) => {
                self.runs.remove(&run).inspect(|(bar, _)| bar.finish_and_clear());
            }
        }
    }

    fn advance(&mut self, Progress { run, share, text }: Progress) {
        let (bar, logged) = self.runs.entry(run.clone()).or_insert_with(|| {
            let style = ProgressStyle::with_template(BAR).unwrap_or(ProgressStyle::default_bar());
            let bar = ProgressBar::new(1000).with_style(style).with_prefix(run.clone());
            (self.bars.add(bar), Instant::now())
        });
        if bar.is_hidden() && logged.elapsed() >= PAUSE {
            eprintln!("{run} {:3.0}%  {text}", 100.0 * share);
            *logged = Instant::now();
        }
        bar.set_position((1000.0 * share) as u64);
        bar.set_message(text);
    }
}
