//! Keeps the warnings that are given before a run has its folder, so that its notes have them too.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tdp_base::{Event, Observer};

#[derive(Clone, Default)]
pub struct Warnings(Arc<Mutex<Vec<String>>>);

impl Warnings {
    /// With an observer that keeps them, and passes everything on to `observer`.
    pub fn kept_from(observer: &Observer) -> (Self, Observer) {
        let (kept, told, asked) = (Self::default(), observer.clone(), observer.clone());
        let keeper = kept.clone();
        let listen = move |event: Event| {
            if let Event::Warning(text) = &event {
                keeper.texts().push(text.clone());
            }
            told.tell(event);
        };
        (kept, Observer::new(listen, move || asked.asks_to_stop()))
    }

    pub fn all(&self) -> Vec<String> {
        self.texts().clone()
    }

    fn texts(&self) -> MutexGuard<'_, Vec<String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
