use crate::console::print;
use crate::flags::deck::TestFlags;
use crate::flags::folder::DestinationFlags;
use tdp_base::text::aligned;
use tdp_base::{Observer, Result};
use tdp_specimen::Test;

#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    destination: DestinationFlags,
    #[command(flatten)]
    test: TestFlags,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let deck = Test::from(flags.test).deck(observer)?;
    let path = deck.write(&flags.destination.into(), observer)?;
    observer.warn_of(&deck.warnings);
    print(aligned(&deck.setup.facts()));
    let (elements, increments) = (deck.mesh.elements.len(), deck.increments);
    print(format!(
        "{elements} elements, {increments} increments; next: tdp run {}",
        path.display()
    ));
    Ok(())
}
