//! What was left out of a mesh or changed in it.

use crate::mesh::import::tally::Tally;

#[derive(Default)]
pub struct Notes {
    /// Those that are neither solids nor marks on them.
    pub other_elements: Tally,
    pub changed_types: Tally,
    pub repeated_solids: Tally,
    pub moved_nodes: usize,
    pub unused_nodes: usize,
}

impl Notes {
    pub fn add(&mut self, other: &Self) {
        self.other_elements.add_all(&other.other_elements);
        self.changed_types.add_all(&other.changed_types);
        self.repeated_solids.add_all(&other.repeated_solids);
        self.moved_nodes += other.moved_nodes;
        self.unused_nodes += other.unused_nodes;
    }

    pub fn warnings(&self) -> Vec<String> {
        let listed = |tally: &Tally| (!tally.is_empty()).then(|| tally.to_string());
        let counted = |count: usize| (count > 0).then(|| count.to_string());
        let warnings = [
            ("elements that are not solids are left out", listed(&self.other_elements)),
            ("types that CalculiX lacks are replaced", listed(&self.changed_types)),
            ("solids that repeat another's nodes are left out", listed(&self.repeated_solids)),
            ("nodes that are defined again take their last position", counted(self.moved_nodes)),
            ("nodes that no element uses are left out", counted(self.unused_nodes)),
        ];
        warnings.into_iter().filter_map(|(text, what)| Some(format!("{text}: {}", what?))).collect()
    }
}
