//! How a long call tells its caller what is going on, and learns that it should stop.

use std::fmt::Display;
use std::io;
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::time::Duration;

#[derive(Clone, Debug)]
pub enum Event {
    /// The results may not be what the user expects.
    Warning(String),
    /// What is being done.
    Note(String),
    /// A part of the results that is told early, or that a failure would otherwise hide.
    Result(String),
    /// From here on, the call has something to save if it is stopped.
    SolverStarts,
    Progress(Progress),
    /// The run of this name will make no more progress.
    RunEnds(String),
}

#[derive(Clone, Debug)]
pub struct Progress {
    /// Its name, since several may go side by side.
    pub run: String,
    /// From 0 to 1.
    pub share: f64,
    /// Where it stands, such as its increment and its stress.
    pub text: String,
}

/// The libraries print nothing and catch no signal. The default observer hears nothing, and never
/// asks to stop.
#[derive(Clone)]
pub struct Observer {
    listen: Arc<dyn Fn(Event) + Send + Sync>,
    asks_to_stop: Arc<dyn Fn() -> bool + Send + Sync>,
}

impl Default for Observer {
    fn default() -> Self {
        Self::new(drop, || false)
    }
}

impl Observer {
    /// Either may be called from any thread. Once `asks_to_stop` is true, it must stay so.
    pub fn new(
        listen: impl Fn(Event) + Send + Sync + 'static,
        asks_to_stop: impl Fn() -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { listen: Arc::new(listen), asks_to_stop: Arc::new(asks_to_stop) }
    }

    pub fn tell(&self, event: Event) {
        (self.listen)(event);
    }

    pub fn warn(&self, message: impl Display) {
        self.tell(Event::Warning(message.to_string()));
    }

    pub fn warn_of(&self, messages: impl IntoIterator<Item = impl Display>) {
        messages.into_iter().for_each(|message| self.warn(message));
    }

    pub fn note(&self, message: impl Display) {
        self.tell(Event::Note(message.to_string()));
    }

    pub fn asks_to_stop(&self) -> bool {
        (self.asks_to_stop)()
    }

    /// Waits for a program's end, and kills it if asked to stop.
    pub fn wait_for(&self, mut child: Child) -> io::Result<ExitStatus> {
        while child.try_wait()?.is_none() && !self.asks_to_stop() {
            std::thread::sleep(Duration::from_millis(5));
        }
        let _ = child.kill();
        child.wait()
    }
}
