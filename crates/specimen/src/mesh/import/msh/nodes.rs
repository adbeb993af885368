//! The section `$Nodes`.

use super::cursor::{Cursor, Version};
use crate::mesh::import::solids::{Id, Solids};
use tdp_base::{Result, ensure};

/// MSH 2 tells by the section's name whether nodes have parameters; MSH 4 tells for each block.
pub fn read(cursor: &mut Cursor, solids: &mut Solids, named_parametric: bool) -> Result<()> {
    if cursor.version == Version::V2 {
        return read_list(cursor, solids, named_parametric);
    }
    for _ in 0..cursor.block_count()? {
        let block = cursor.block()?;
        let parameters = if block.detail == 0 { 0 } else { block.dimension };
        let mut read_node = |cursor: &mut Cursor, id| {
            place(cursor, solids, id)?;
            cursor.skip(parameters, Cursor::real)?;
            cursor.end_record()
        };
        if cursor.version == Version::V4_0 {
            for _ in 0..block.length {
                let id = cursor.id()?;
                read_node(cursor, id)?;
            }
        } else {
            let ids = (0..block.length).map(|_| cursor.id()).collect::<Result<Vec<_>>>()?;
            ids.into_iter().try_for_each(|id| read_node(cursor, id))?;
        }
    }
    Ok(())
}

fn read_list(cursor: &mut Cursor, solids: &mut Solids, is_parametric: bool) -> Result<()> {
    let count = cursor.text_count()?;
    cursor.start_data();
    for _ in 0..count {
        let id = cursor.id()?;
        place(cursor, solids, id)?;
        if is_parametric {
            let (dimension, _entity) = (cursor.integer()?, cursor.integer()?);
            if let 1 | 2 = dimension {
                cursor.skip(dimension as u64, Cursor::real)?;
            }
        }
        cursor.end_record()?;
    }
    Ok(())
}

fn place(cursor: &mut Cursor, solids: &mut Solids, id: Id) -> Result<()> {
    let has_moved = solids.place_node(id, cursor.point()?);
    ensure!(!has_moved, "node {id} is defined twice, at different positions");
    Ok(())
}
