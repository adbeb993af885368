//! Counts things by name, for a message.

use std::collections::BTreeMap;
use std::fmt;

#[derive(Default)]
pub struct Tally(BTreeMap<String, usize>);

impl Tally {
    pub fn add(&mut self, name: &str, count: usize) {
        match self.0.get_mut(name) {
            Some(total) => *total += count,
            None if count > 0 => drop(self.0.insert(name.to_owned(), count)),
            None => {}
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        other.0.iter().for_each(|(name, &count)| self.add(name, count));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// As in `2 COH3D8, 40 S4R`.
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let entries: Vec<_> =
            self.0.iter().map(|(name, count)| format!("{count} {name}")).collect();
        f.write_str(&entries.join(", "))
    }
}
