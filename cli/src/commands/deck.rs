use crate::deck::test::Test;
use crate::files::{self, Destination};
use crate::text::{print, warn};
use anyhow::{Result, ensure};
use std::path::Path;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    test: Test,
}

pub fn main(options: &Options) -> Result<()> {
    let deck = options.test.deck()?;
    let folder = options.destination.choose(Path::new(&deck.name))?;
    if let Some(mesh) = &options.test.specimen.mesh {
        let written = ["mesh", &deck.name].map(|name| folder.join(name).with_extension("inp"));
        ensure!(
            !written.iter().any(|file| files::is_same(mesh, file)),
            "the deck would overwrite {}; choose another --out",
            mesh.display()
        );
    }
    let path = deck.write(&folder)?;
    deck.warnings.iter().for_each(warn);
    print(format!(
        "{} elements, {} increments; next: tdp run {}",
        deck.elements,
        deck.increments,
        path.display()
    ));
    Ok(())
}
