//! One stress drop, however it was found.

#[derive(Clone, Copy)]
pub struct Drop {
    /// The rows of the curve at which it starts and ends.
    pub from: usize,
    pub to: usize,
    pub size: f64,
}

impl Drop {
    pub fn is_large(&self, cut: f64, noise: f64) -> bool {
        self.size > cut.max(noise)
    }
}

/// A quarter of the size at which the drops, sorted, have released half of their total. On the
/// authors' curve that is close to the 2.5 MPa that they chose by eye.
pub fn natural_cut(sizes: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut sizes = Vec::from_iter(sizes);
    sizes.sort_unstable_by(f64::total_cmp);
    let mut left = sizes.iter().sum::<f64>() / 2.0;
    let halves = |size: &f64| {
        left -= size;
        left <= 0.0
    };
    sizes.into_iter().find(halves).map(|size| size / 4.0)
}
