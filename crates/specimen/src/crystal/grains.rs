//! Which crystal each element is of.

use std::collections::HashMap;
use tdp::Lattice;

/// The rows are a crystal's axes, or those of a local frame, in the model's.
pub type Axes = tdp::nalgebra::Matrix3<f64>;

#[derive(Clone, Copy)]
pub struct Grain {
    pub lattice: Lattice,
    pub axes: Axes,
}

#[derive(Clone, Default)]
pub struct Grains {
    pub all: Vec<Grain>,
    /// `None` for an element of another material.
    pub of_element: Vec<Option<usize>>,
}

/// From each element's. Those that are alike are one grain.
impl FromIterator<Option<Grain>> for Grains {
    fn from_iter<I: IntoIterator<Item = Option<Grain>>>(elements: I) -> Self {
        let (mut all, mut known) = (Vec::new(), HashMap::new());
        let mut place = |grain: Grain| {
            let key = (grain.lattice as u8, grain.axes.map(f64::to_bits));
            *known.entry(key).or_insert_with(|| {
                all.push(grain);
                all.len() - 1
            })
        };
        let of_element = elements.into_iter().map(|grain| grain.map(&mut place)).collect();
        Self { all, of_element }
    }
}

impl Grains {
    pub fn of(&self, element: usize) -> Option<&Grain> {
        Some(&self.all[self.of_element[element]?])
    }

    /// The elements of each grain.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.all.len()];
        for (element, grain) in self.of_element.iter().enumerate() {
            grain.inspect(|&grain| members[grain].push(element));
        }
        members
    }
}
