//! How far a run has come.

use crate::results::Row;
use tdp_base::text::short;
use tdp_base::{Event, Observer};

/// Its end tells the observer that the run has ended.
pub struct Progress<'a> {
    observer: &'a Observer,
    run: &'a str,
    duration: f64,
}

impl<'a> Progress<'a> {
    pub fn new(observer: &'a Observer, run: &'a str, duration: f64) -> Self {
        Self { observer, run, duration }
    }

    pub fn show(&self, time: f64, increments: usize, last: &Row) {
        let mut text = format!("increment {increments}");
        if let Some((strain, stress)) = last.strain.zip(last.stress) {
            text += &format!(", strain {:.4}%, stress {}", 100.0 * strain, short(stress));
        }
        let (run, share) = (self.run.into(), time / self.duration);
        self.observer.tell(Event::Progress(tdp_base::Progress { run, share, text }));
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.observer.tell(Event::RunEnds(self.run.into()));
    }
}
