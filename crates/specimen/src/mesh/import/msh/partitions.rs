//! The section `$PartitionedEntities`, which tells whether a file holds the whole mesh.

use super::cursor::{Cursor, Version};
use std::collections::BTreeSet;
use tdp_base::{Result, ensure};

/// One of the files that `-part_split` writes would pass for a smaller specimen.
pub fn refuse_one_of_many(cursor: &mut Cursor) -> Result<()> {
    cursor.start_data();
    let (total, ghosts) = (cursor.count()?, cursor.count()?);
    cursor.skip(ghosts.saturating_mul(2), Cursor::integer)?;
    let entities = [cursor.count()?, cursor.count()?, cursor.count()?, cursor.count()?];
    let mut with_volumes = BTreeSet::new();
    for (dimension, count) in entities.into_iter().enumerate() {
        for _ in 0..count {
            // Its tag, and its parent's dimension and tag.
            cursor.skip(3, Cursor::integer)?;
            let partitions = list(cursor)?;
            if dimension == 3 {
                with_volumes.extend(partitions);
            }
            let has_box = dimension > 0 || cursor.version == Version::V4_0;
            cursor.skip(if has_box { 6 } else { 3 }, Cursor::real)?;
            let _physical_groups = list(cursor)?;
            if dimension > 0 {
                let _boundary = list(cursor)?;
            }
        }
    }
    ensure!(
        total < 2 || with_volumes.len() != 1,
        "this file holds one partition of {total}; save the mesh without `-part_split`"
    );
    Ok(())
}

fn list(cursor: &mut Cursor) -> Result<Vec<i32>> {
    (0..cursor.count()?).map(|_| cursor.integer()).collect()
}
