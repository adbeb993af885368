//! How far a run has come: a bar on a terminal, and a line now and then in a log.

use crate::results::Row;
use crate::text::short;
use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use std::time::Instant;

pub struct Progress<'a> {
    bar: &'a ProgressBar,
    duration: f64,
    logged: Instant,
}

impl<'a> Progress<'a> {
    pub fn new(bar: &'a ProgressBar, duration: f64) -> Result<Self> {
        bar.set_style(ProgressStyle::with_template(
            "{prefix} {bar:24} {percent:>3}% {elapsed:>4} {wide_msg}",
        )?);
        bar.set_length(1000);
        Ok(Self { bar, duration, logged: Instant::now() })
    }

    pub fn show(&mut self, time: f64, increments: usize, last: &Row) {
        let (bar, share) = (self.bar, time / self.duration);
        let mut text = format!("increment {increments}");
        if let Some((strain, stress)) = last.strain.zip(last.stress) {
            text += &format!(", strain {:.4}%, stress {}", 100.0 * strain, short(stress));
        }
        if bar.is_hidden() && self.logged.elapsed().as_secs() >= 15 {
            eprintln!("{} {:3.0}%  {text}", bar.prefix(), 100.0 * share);
            self.logged = Instant::now();
        }
        bar.set_position((1000.0 * share) as u64);
        bar.set_message(text);
    }
}
