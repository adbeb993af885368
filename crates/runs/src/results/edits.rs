//! A run's files that someone has edited. No run goes on from them, and they are never lost.

use super::about::About;
use super::crystal;
use super::record::Record;
use super::tables::{BURSTS, Burst, MESH, Row};
use std::path::Path;
use tdp_base::folder::{self, Folder};
use tdp_base::text::exact;
use tdp_base::{Result, bail};
use tdp_specimen::mesh::{self, Mesh};

/// The first edited file of those from which the run's figures are worked out.
pub fn first_in(run: &Path) -> Option<&'static str> {
    let mut sources = Record::names(true).into_iter().chain(crystal::NAMES);
    sources.find(|name| folder::has_changed(run, name))
}

/// Makes the mesh and the tables again what they were at a checkpoint, at which the tables had
/// these `lengths`. Edited files get other names. If that cannot be done, nothing changes.
pub(super) fn undo(
    folder: &mut Folder,
    about: &About,
    mesh: &Mesh,
    lengths: [u64; 2],
) -> Result<()> {
    let tables = [
        (Record::table(about), Row::header(about.setup.no_curve.is_none(), about.events)),
        (BURSTS, Burst::HEADER.map(Into::into).to_vec()),
    ];
    let mut restored = Vec::new();
    for ((name, header), length) in tables.into_iter().zip(lengths) {
        let path = folder.path().join(name);
        let found = std::fs::read(&path).unwrap_or_default();
        let fits = |table: &[u8]| length_at(table, &header, about.increments) == Some(length);
        if fits(&found) && !folder.has_changed(name) {
            continue;
        }
        let mut guesses = [as_it_is, as_tdp_writes]
            .into_iter()
            .filter_map(|spell| own_columns(&found, &header, spell));
        let Some(table) = guesses.find(|table| fits(table) && folder.agrees_with(name, table))
        else {
            bail!(
                FolderInUse: "{} no longer has the rows that tdp wrote, so the run cannot go on from it; put them back, or pass --overwrite to start again",
                path.display()
            );
        };
        restored.push((name, table));
    }
    if folder.has_changed(MESH) {
        restored.push((MESH, mesh::inp::write(mesh).into()));
    }
    restored.into_iter().try_for_each(|(name, contents)| {
        folder.keep(name)?;
        folder.write(name, contents)
    })
}

/// In bytes, up to the end of that increment, if the table starts with this header.
fn length_at(table: &[u8], header: &[String], increment: usize) -> Option<u64> {
    let header = header.join(",") + "\n";
    let number = |row: &[u8]| {
        let first = row.strip_suffix(b"\n")?.split(|&byte| byte == b',').next()?;
        std::str::from_utf8(first).ok()?.parse::<usize>().ok()
    };
    let rows = table.strip_prefix(header.as_bytes())?.split_inclusive(|&byte| byte == b'\n');
    let rows = rows.take_while(|row| number(row).is_some_and(|own| own <= increment));
    Some((header.len() + rows.map(<[u8]>::len).sum::<usize>()) as u64)
}

fn as_it_is(cell: &str) -> Option<String> {
    cell.parse::<f64>().is_ok().then(|| cell.into())
}

fn as_tdp_writes(cell: &str) -> Option<String> {
    cell.parse::<u64>().map(|whole| whole.to_string()).or(cell.parse().map(exact)).ok()
}

/// The rows of numbers under these names, with no other column, and with plain line endings.
fn own_columns(
    table: &[u8],
    header: &[String],
    spell: fn(&str) -> Option<String>,
) -> Option<Vec<u8>> {
    let mut reader =
        csv::ReaderBuilder::new().flexible(true).trim(csv::Trim::All).from_reader(table);
    let names = reader.byte_headers().ok()?;
    let place = |name: &String| names.iter().position(|own| own == name.as_bytes());
    let columns: Vec<usize> = header.iter().map(place).collect::<Option<_>>()?;
    let row = |record: csv::Result<csv::ByteRecord>| {
        let record = record.ok()?;
        let cell = |&column: &usize| spell(std::str::from_utf8(record.get(column)?).ok()?);
        columns.iter().map(cell).collect::<Option<Vec<_>>>()
    };
    let rows = [header.to_vec()].into_iter().chain(reader.byte_records().filter_map(row));
    Some(rows.flat_map(|cells| (cells.join(",") + "\n").into_bytes()).collect())
}
