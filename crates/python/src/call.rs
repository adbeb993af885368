//! Runs a library's call in a thread of its own, so that Python's can show progress and hear Ctrl-C.

use crate::errors::raised;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};
use tdp_base::{Event, Observer, Progress, Result};

const TICK: Duration = Duration::from_millis(50);
/// After Ctrl-C, a call that has no solver's results to save is left to itself after this long.
const PATIENCE: Duration = Duration::from_secs(1);
/// That of a program's first thread.
const STACK: usize = 8 << 20;

enum Message {
    Event(Event),
    /// Asked each time, since a solver that Ctrl-C has ended must not be taken for one that failed.
    ShouldStop(Sender<bool>),
}

/// `listener` has the methods of `tdp._laboratory.console.Console`. An exception that it raises
/// stops the call, as Ctrl-C does.
pub fn call<T: Send + 'static>(
    listener: &Bound<PyAny>,
    work: impl FnOnce(&Observer) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, messages) = mpsc::channel();
    let worker = thread::Builder::new().stack_size(STACK).spawn(move || work(&observer(sender)))?;
    let stopped = attend(listener, messages)?;
    let result = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    match (stopped, result) {
        (Some(exception), Err(cause)) => {
            listener.call_method1("note", (cause.to_string(),))?;
            Err(exception)
        }
        (Some(exception), Ok(_)) => Err(exception),
        (None, result) => result.map_err(raised),
    }
}

fn observer(sender: Sender<Message>) -> Observer {
    let asker = sender.clone();
    let asks_to_stop = move || {
        let (reply, answer) = mpsc::channel();
        asker.send(Message::ShouldStop(reply)).is_err() || answer.recv().unwrap_or(true)
    };
    Observer::new(move |event| drop(sender.send(Message::Event(event))), asks_to_stop)
}

/// Until the worker has ended. Returns the exception that stopped it, or raises one that will not wait.
fn attend(listener: &Bound<PyAny>, messages: Receiver<Message>) -> PyResult<Option<PyErr>> {
    let (py, messages) = (listener.py(), Mutex::new(messages));
    let (mut stopped, mut has_results) = (None::<(PyErr, Instant)>, false);
    loop {
        let next = || messages.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(TICK);
        let message = py.detach(next);
        let mut heard = py.check_signals();
        match message {
            Err(RecvTimeoutError::Disconnected) => {
                return Ok(stopped.map(|own| own.0).or(heard.err()));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Ok(Message::ShouldStop(reply)) => drop(reply.send(stopped.is_some() || heard.is_err())),
            Ok(Message::Event(Event::SolverStarts)) => has_results = true,
            Ok(Message::Event(event)) => heard = heard.and(tell(listener, event)),
        }
        stopped = match (stopped, heard) {
            (Some(_), Err(again)) if again.is_instance_of::<PyKeyboardInterrupt>(py) => {
                return Err(again);
            }
            (Some((first, since)), _) if !has_results && since.elapsed() > PATIENCE => {
                return Err(first);
            }
            (earlier, heard) => {
                earlier.or(heard.err().map(|exception| (exception, Instant::now())))
            }
        };
    }
}

fn tell(listener: &Bound<PyAny>, event: Event) -> PyResult<()> {
    match event {
        Event::Warning(text) => listener.call_method1("warn", (text,)),
        Event::Note(text) | Event::Result(text) => listener.call_method1("note", (text,)),
        Event::Progress(Progress { run, share, text }) => {
            listener.call_method1("advance", (run, share, text))
        }
        Event::RunEnds(run) => listener.call_method1("end", (run,)),
        Event::SolverStarts => return Ok(()),
    }
    .map(drop)
}
