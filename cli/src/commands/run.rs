use crate::calculix::job::Choices;
use crate::engine::{Engine, Job, Solver};
use crate::files;
use crate::folder::{Destination, Folder};
use crate::report::Report;
use crate::results::Status;
use crate::summary;
use crate::text::{print, warn};
use anyhow::{Result, ensure};
use indicatif::ProgressBar;
use std::path::{Path, PathBuf};

macro_rules! bundled {
    ($($name:literal),*) => {
        [$(($name, [
            include_str!(concat!(env!("TDP_ROOT"), "/decks/", $name, "/", $name, ".inp")),
            include_str!(concat!(env!("TDP_ROOT"), "/decks/", $name, "/mesh.inp")),
        ])),*]
    };
}
const BUNDLED: [(&str, [&str; 2]); 6] =
    bundled!("bar", "dogbone", "plate", "cyclic", "necking", "crystal");

#[derive(clap::Args)]
pub struct Options {
    /// A deck, or a bundled one: bar, dogbone, plate, cyclic, necking or crystal
    deck: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// End with `tdp report`
    #[arg(long)]
    report: bool,
    #[command(flatten)]
    choices: Choices,
    #[command(flatten)]
    engine: Engine,
}

/// Those that `tdp deck` may have written there.
fn decks_in(folder: &Path) -> Vec<PathBuf> {
    let names = BUNDLED.iter().map(|bundled| bundled.0).chain(["polycrystal", "pillar"]);
    let decks = names.map(|name| folder.join(name).with_extension("inp"));
    decks.filter(|path| path.is_file()).collect()
}

/// The deck's file: as given, without its `.inp` as CalculiX takes it, in its folder, or bundled.
fn locate(deck: &Path, scratch: &Path) -> Result<PathBuf> {
    let with_extension = |path: &Path| PathBuf::from(format!("{}.inp", path.display()));
    let in_folder = with_extension(&deck.join(deck.file_name().unwrap_or_default()));
    if let Some(found) =
        [deck.to_owned(), with_extension(deck), in_folder].into_iter().find(|path| path.is_file())
    {
        return Ok(found);
    }
    let found = decks_in(deck);
    if let [only] = &found[..] {
        return Ok(only.clone());
    }
    ensure!(found.is_empty(), "{} holds {} decks; name one", deck.display(), found.len());
    let Some((_, [text, mesh])) = BUNDLED.iter().find(|(name, _)| deck == Path::new(name)) else {
        return Ok(deck.to_owned());
    };
    let path = with_extension(&scratch.join(deck));
    files::write(&scratch.join("mesh.inp"), mesh)?;
    files::write(&path, text)?;
    Ok(path)
}

/// FEniCSx goes on in the folder that is asked for, or in a usual one where it was stopped.
fn claim(destination: &Destination, default: &Path, job: &Job, solver: Solver) -> Result<Folder> {
    let numbered = (2..).map(|count| PathBuf::from(format!("{}-{count}", default.display())));
    let mut usual =
        std::iter::once(default.to_owned()).chain(numbered).take_while(|path| path.exists());
    let own = match &destination.out {
        _ if solver == Solver::Calculix || destination.overwrite => None,
        Some(path) => Some(path.clone()),
        None => usual.find(|path| job.status_in(path) == Some(Status::Interrupted)),
    };
    own.map_or_else(
        || destination.claim(default, &job.plan()),
        |path| Folder::open(&path, job.plan()),
    )
}

pub fn main(options: &Options) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let deck = locate(&options.deck, scratch.path())?;
    let name = deck.file_stem().unwrap_or_default();
    let default = Path::new("results").join(name);
    let beside = [options.destination.out.as_ref().unwrap_or(&default), &default, &deck];
    let beside = beside.map(|path| path.parent().unwrap_or(path));
    let job = options.engine.job(&deck, &options.choices, &beside)?;
    let folder = claim(&options.destination, &default, &job, options.engine.solver)?;
    let program = options.engine.program([&job].into_iter(), 1)?;
    let bar = ProgressBar::new(0).with_prefix(name.to_string_lossy().into_owned());
    let mut ending =
        job.run(&program, (folder, options.destination.overwrite), &bar, &|setup| {
            match &setup.no_curve {
                Some(reason) => warn(format!("there will be no tensile curve: {reason}")),
                None => eprintln!("{}", setup.in_a_line()),
            }
            Ok(())
        })?;
    let summarised = summary::write(&mut ending.record).map(print);
    ending.failure.map_or(summarised, Err)?;
    if options.report {
        let page = Report::of(ending.record.folder.path()).write(&Destination::default())?;
        print(format!("Report: {}", page.display()));
    }
    Ok(())
}
