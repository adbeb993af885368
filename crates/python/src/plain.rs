//! Results as values that Python takes with no class of ours.

use tdp_studies::plot::Figure;

/// The bytes of a NumPy array of `float64`.
pub type Array = Vec<u8>;
/// Each column's name, and its values.
pub type Table = Vec<(&'static str, Array)>;
/// A figure's name, caption and SVG.
pub type Drawing = (String, String, String);

pub fn array(values: impl IntoIterator<Item = f64>) -> Array {
    values.into_iter().flat_map(f64::to_ne_bytes).collect()
}

pub fn values(array: &[u8]) -> Vec<f64> {
    array.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect()
}

pub type Column<T> = (&'static str, fn(&T) -> f64);

pub fn table<T>(rows: &[T], columns: &[Column<T>]) -> Table {
    columns.iter().map(|(name, value)| (*name, array(rows.iter().map(value)))).collect()
}

pub fn drawing(Figure { name, caption, svg }: Figure) -> Drawing {
    (name, caption, svg)
}

pub fn drawings(figures: Vec<Figure>) -> Vec<Drawing> {
    figures.into_iter().map(drawing).collect()
}
