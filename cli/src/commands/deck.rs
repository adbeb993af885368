use crate::deck::Test;
use crate::folder::Destination;
use crate::text::{aligned, print, warn};
use anyhow::Result;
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
    let path = deck.write(options.destination.claim(Path::new(&deck.name), &deck.plan())?)?;
    deck.warnings.iter().for_each(warn);
    print(aligned(&deck.setup.facts()));
    print(format!(
        "{} elements, {} increments; next: tdp run {}",
        deck.mesh.elements.len(),
        deck.increments,
        path.display()
    ));
    Ok(())
}
