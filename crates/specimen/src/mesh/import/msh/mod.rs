//! Gmsh's MSH 2.2, 4.0 and 4.1, as text or binary.

mod cursor;
mod elements;
mod neper;
mod nodes;
mod partitions;
mod types;

use super::imported::Imported;
use super::solids::Solids;
use cursor::Cursor;
use elements::Elements;
use neper::Neper;
use std::path::Path;
use tdp_base::{Context, Result, bail};

pub fn read(path: &Path) -> Result<Imported> {
    let mut cursor = Cursor::open(path)?;
    let (mut solids, mut elements) = (Solids::default(), Elements::default());
    let mut neper = Neper::default();
    read_sections(&mut cursor, &mut solids, &mut elements, &mut neper)
        .with_context(|| cursor.place(path))?;
    let mesh = solids.finish();
    if mesh.elements.is_empty() {
        let (name, tags) = (path.display(), &elements.tags);
        let found = if tags.is_empty() { String::new() } else { format!(", only {tags}") };
        bail!(
            "{name} has no solid elements{found}; mesh it with `gmsh -3`, and if it has physical \
             groups, put the volumes in one"
        );
    }
    let warnings = elements.lone_partition().map(|partition| {
        format!(
            "all its solids are in partition {partition}; if Gmsh wrote a file for each partition, \
             the others are left out"
        )
    });
    let (files, orientations) =
        (vec![path.to_owned()], neper.orientations(&mesh, &elements.entities));
    Ok(Imported { mesh, files, warnings: warnings.into_iter().collect(), orientations })
}

fn read_sections(
    cursor: &mut Cursor,
    solids: &mut Solids,
    elements: &mut Elements,
    neper: &mut Neper,
) -> Result<()> {
    cursor.read_header()?;
    while let Some(section) = cursor.next_section() {
        match section.as_str() {
            "Nodes" => nodes::read(cursor, solids, false)?,
            "ParametricNodes" => nodes::read(cursor, solids, true)?,
            "Elements" => elements.read(cursor, solids)?,
            "PartitionedEntities" => partitions::refuse_one_of_many(cursor)?,
            "MeshFormat" => bail!("a second mesh starts here; merge them in Gmsh"),
            name if neper::SECTIONS.contains(&name) => {
                neper.keep(name, cursor)?;
                continue;
            }
            _ => {
                cursor.skip_section(&section)?;
                continue;
            }
        }
        cursor.end_section(&section)?;
    }
    Ok(())
}
