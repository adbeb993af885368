//! The section `$Elements`.

use super::cursor::{Cursor, Version};
use super::types::Type;
use crate::mesh::import::solids::{Id, Solids};
use crate::mesh::import::tally::Tally;
use std::collections::BTreeSet;
use tdp_base::{Context, Result};

/// What the section tells besides its solids.
#[derive(Default)]
pub struct Elements {
    /// The points, lines and faces that mark boundaries.
    pub tags: Tally,
    /// Those that own solids, in MSH 2.
    partitions: BTreeSet<i32>,
    /// Each solid's id, with that of its volume.
    pub entities: Vec<(Id, i32)>,
}

impl Elements {
    pub fn lone_partition(&self) -> Option<i32> {
        self.partitions.first().copied().filter(|_| self.partitions.len() == 1)
    }

    pub fn read(&mut self, cursor: &mut Cursor, solids: &mut Solids) -> Result<()> {
        match (cursor.version, cursor.is_binary) {
            (Version::V2, false) => self.read_lines(cursor, solids),
            (Version::V2, true) => self.read_runs(cursor, solids),
            _ => self.read_blocks(cursor, solids),
        }
    }

    fn read_lines(&mut self, cursor: &mut Cursor, solids: &mut Solids) -> Result<()> {
        for _ in 0..cursor.text_count()? {
            let (id, of_type) = (cursor.id()?, Type::numbered(cursor.integer()?)?);
            let labels = cursor.integer()?;
            self.read_rest(cursor, solids, id, &of_type, labels)?;
        }
        Ok(())
    }

    fn read_runs(&mut self, cursor: &mut Cursor, solids: &mut Solids) -> Result<()> {
        let mut left = cursor.text_count()?;
        cursor.start_data();
        while left > 0 {
            let of_type = Type::numbered(cursor.integer()?)?;
            let (length, labels) = (cursor.integer()?, cursor.integer()?);
            left = (u64::try_from(length).ok().and_then(|length| left.checked_sub(length)))
                .context("the section holds more than its counts say")?;
            for _ in 0..length {
                let id = cursor.id()?;
                self.read_rest(cursor, solids, id, &of_type, labels)?;
            }
        }
        Ok(())
    }

    fn read_blocks(&mut self, cursor: &mut Cursor, solids: &mut Solids) -> Result<()> {
        for _ in 0..cursor.block_count()? {
            let block = cursor.block()?;
            let of_type = Type::numbered(block.detail)?;
            for _ in 0..block.length {
                let id = cursor.id()?;
                self.read_rest(cursor, solids, id, &of_type, 0)?;
                self.entities.extend(of_type.solid.map(|_| (id, block.entity)));
            }
        }
        Ok(())
    }

    /// An element's labels, which only MSH 2 has, and its nodes.
    fn read_rest(
        &mut self,
        cursor: &mut Cursor,
        solids: &mut Solids,
        id: Id,
        of_type: &Type,
        label_count: i32,
    ) -> Result<()> {
        let labels = (0..label_count).map(|_| cursor.integer()).collect::<Result<Vec<_>>>()?;
        let nodes = (0..of_type.nodes).map(|_| cursor.id()).collect::<Result<Vec<_>>>()?;
        cursor.end_record()?;
        let Some((kind, order)) = of_type.solid else {
            self.tags.add(of_type.plural, 1);
            return Ok(());
        };
        self.entities.extend(labels.get(1).or(labels.first()).map(|&entity| (id, entity)));
        if let [_group, _entity, 1..=i32::MAX, owner, ..] = labels[..] {
            self.partitions.insert(owner);
        }
        let nodes: Vec<Id> = order.iter().map(|&place| nodes[place]).collect();
        // MSH 2 has an element once for each of its physical groups.
        if solids.add_element(id, kind, &nodes)? {
            solids.claim_element_id(id)?;
        }
        Ok(())
    }
}
