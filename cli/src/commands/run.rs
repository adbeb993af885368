use crate::console::print;
use crate::flags::folder::DestinationFlags;
use crate::flags::solver::{EngineFlags, RunFlags};
use std::path::PathBuf;
use tdp_base::{Observer, Result};
use tdp_studies::report;
use tdp_studies::run::{self, Options};

#[derive(clap::Args)]
pub struct Flags {
    /// A deck, or a bundled one: bar, dogbone, plate, cyclic, necking or crystal
    deck: PathBuf,
    #[command(flatten)]
    destination: DestinationFlags,
    /// End with `tdp report`
    #[arg(long)]
    report: bool,
    #[command(flatten)]
    choices: RunFlags,
    #[command(flatten)]
    engine: EngineFlags,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let Flags { deck, destination, choices, engine, .. } = flags;
    let options =
        Options { destination: destination.into(), choices: choices.into(), engine: engine.into() };
    let run = run::run(&deck, &options, observer)?;
    print(run.summary);
    if flags.report {
        let page = report::write(&run.folder, &Default::default(), &Default::default(), observer)?;
        print(format!("Report: {}", page.display()));
    }
    Ok(())
}
