//! The decks that come with tdp, and how a deck's name is looked up.

use std::path::{Path, PathBuf};
use tdp_base::{Result, ensure, files};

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

/// Those that `tdp deck` may have written there.
fn decks_in(folder: &Path) -> Vec<PathBuf> {
    let names = BUNDLED.iter().map(|bundled| bundled.0).chain(["polycrystal", "pillar"]);
    let decks = names.map(|name| folder.join(name).with_extension("inp"));
    decks.filter(|path| path.is_file()).collect()
}

/// The deck's file: as given, without its `.inp` as CalculiX takes it, in its folder, or bundled.
/// A bundled one is written into `scratch`.
pub fn locate(deck: &Path, scratch: &Path) -> Result<PathBuf> {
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
