//! Answers the solver's requests, whichever of the two has started the other.

use super::gripped::BareMesh;
use super::protocol::{Answer, Deck, Increment, Request, Totals, VERSION, Weights};
use crate::progress::Progress;
use crate::results::external::{self, ExternalRun};
use crate::results::{Record, Row, Status};
use serde::Serialize;
use std::io::{BufRead, Write};
use std::path::Path;
use tdp_base::folder::{Folder, Plan, Work};
use tdp_base::{Context, Observer, Result};
use tdp_specimen::detection::Setup;

/// Finds the test in the bytes of an elastic response.
pub type Detect<'a> = &'a dyn Fn(&[u8]) -> Result<(Setup, Option<Weights>)>;

/// What a job adds to the server, for the solver that it starts.
pub struct Host<'a> {
    pub name: &'a str,
    pub deck: Deck,
    pub detect: Detect<'a>,
    pub progress: Progress<'a>,
}

pub struct Server<'a> {
    run: ExternalRun,
    host: Option<Host<'a>>,
    /// From `Grip` to `Open`.
    bare_mesh: Option<BareMesh>,
    /// Those that have been told, until the run's notes take them.
    pub warnings: Vec<String>,
    scratch: &'a Path,
    observer: &'a Observer,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Reply {
    Ok(Answer),
    Error(String),
}

/// Serves a solver that has started this process, until its requests end.
pub fn record(requests: impl BufRead, answers: impl Write, observer: &Observer) -> Result<()> {
    let scratch = tdp_base::files::scratch()?;
    let mut server = Server::new(ExternalRun::default(), None, scratch.path(), observer);
    server.converse(requests, answers);
    match server.into_record() {
        // A solver that goes without a word was killed.
        Some(mut record) if record.about.status == Status::Running => {
            record.describe(Status::Interrupted)
        }
        _ => Ok(()),
    }
}

impl<'a> Server<'a> {
    pub fn new(
        run: ExternalRun,
        host: Option<Host<'a>>,
        scratch: &'a Path,
        observer: &'a Observer,
    ) -> Self {
        Self { run, host, bare_mesh: None, warnings: Vec::new(), scratch, observer }
    }

    /// Reads a line of JSON for each request, and writes one: `{"ok": …}` or `{"error": "…"}`.
    pub fn converse(&mut self, requests: impl BufRead, mut answers: impl Write) {
        for line in requests.lines().map_while(Result::ok) {
            let reply = (serde_json::from_str(&line))
                .context("tdp cannot take this request of its Python package")
                .and_then(|request| self.serve(request))
                .and_then(|answer| Ok(serde_json::to_string(&Reply::Ok(answer))?))
                .or_else(|error| serde_json::to_string(&Reply::Error(error.to_string())));
            if !reply.is_ok_and(|text| answers.write_all((text + "\n").as_bytes()).is_ok()) {
                break;
            }
        }
    }

    /// `None` if the run never started.
    pub fn into_record(self) -> Option<Record> {
        self.run.into_record()
    }

    fn serve(&mut self, request: Request) -> Result<Answer> {
        let (run, host, observer) = (&mut self.run, self.host.as_ref(), self.observer);
        let of_deck = || host.context("there is no deck");
        let answer = match request {
            Request::Version {} => Answer::Version(VERSION),
            Request::Grip { mesh, overrides } => {
                let (bare_mesh, gripped) = BareMesh::grip(&mesh, overrides, self.scratch)?;
                self.bare_mesh = Some(bare_mesh);
                Answer::Gripped(gripped.into())
            }
            Request::Open { folder, overwrite, test } => {
                let bare = self.bare_mesh.take().context("there is no mesh")?;
                let plan = Plan::new(Work::Run, external::names(), &bare.files);
                let (folder, about) = (Folder::open(&folder, plan, observer)?, bare.about(test));
                Answer::Resumes(run.open(folder, about, bare.mesh, overwrite)?)
            }
            Request::Deck {} => Answer::Deck(of_deck()?.deck.clone().into()),
            Request::Detect { response } => {
                let (setup, weights) = (of_deck()?.detect)(&std::fs::read(response)?)?;
                run.has_found(setup);
                Answer::Test(weights)
            }
            Request::Warn { text } => {
                observer.warn(&text);
                self.warnings.push(text);
                Answer::Done
            }
            Request::Start {} => run.start().map(done)?,
            Request::Resume { lengths, totals: Totals { increments, iterations, seconds } } => {
                if let Some(Host { name, .. }) = host {
                    observer.note(format!("{name}: resuming after increment {increments}"));
                }
                run.resume(lengths, increments, iterations, seconds).map(done)?
            }
            Request::Append { increment, bursts } => {
                let Increment { number, time, iterations, strain, stress } = increment;
                let row = Row { increment: number, time, strain, stress, iterations, event: None };
                host.inspect(|host| host.progress.show(time, number, &row));
                let notes = run.append(row, &bursts)?;
                observer.warn_of(&notes);
                Answer::Notes(notes)
            }
            Request::Sync {} => Answer::Lengths(run.record()?.sync()?),
            Request::Stage { name } => {
                Answer::Staged(std::path::absolute(run.record()?.folder.stage(&name)?)?)
            }
            Request::Commit { name } => run.record()?.folder.commit(&name).map(done)?,
            Request::Describe { status } => run.record()?.describe(status).map(done)?,
        };
        if let Ok(record) = run.record() {
            record.note(self.warnings.drain(..));
        }
        Ok(answer)
    }
}

fn done((): ()) -> Answer {
    Answer::Done
}
