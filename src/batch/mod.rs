//! Many points at once, on vector lanes and threads.

pub mod arrays;
mod kernel;
mod lanes;
mod path;
mod single;
mod threads;
#[cfg(target_arch = "x86_64")]
mod transpose;

use crate::model::increment::Flow;
use crate::model::validation::check_components;
use crate::plugin::Plugin;
use crate::point::NEEDS_A_GRADIENT;
use crate::{Crystal, Error, Material, STATE_SIZE, StressState};
pub use arrays::Layout;
use arrays::{Arrays, Convention, Input, View};
pub use path::VectorPath;
use std::ptr::null_mut;
pub(crate) use threads::run;

/// Arrays of points to update. A point's result is the same to the last bit whatever its place,
/// the layout, the vector path and the number of threads.
///
/// ```
/// use tdp::{Batch, Layout, Material, STATE_SIZE, StressState};
///
/// let material = Material::from_constants(&[200e3, 0.3, 100.0, 10e3, 2e-4])?;
/// let strain = [1e-4, 5e-4, 1e-3];
/// let (mut stress, mut state) = ([0.0; 3], [0.0; 3 * STATE_SIZE]);
/// let batch = Batch::new(StressState::Truss, Layout::ByComponent, &strain, &mut stress, &mut state);
/// material.update_batch(batch)?;
/// assert!((stress[0] - 20.0).abs() < 1e-9);
/// assert!(state[1] == 0.0 && state[2] > 2e-4); // p of the second and third points
/// # Ok::<(), tdp::Error>(())
/// ```
#[non_exhaustive]
pub struct Batch<'a> {
    /// The components of every point.
    pub stress_state: StressState,
    /// The order of every array.
    pub layout: Layout,
    /// With engineering shears. Its length sets the number of points.
    pub strain_increment: &'a [f64],
    /// The new stress, and the old one unless `start` is given.
    pub stress: &'a mut [f64],
    /// The same for the state, [`Material::state_size`] values a point.
    pub state: &'a mut [f64],
    /// The old stress and state, to keep them for another try.
    pub start: Option<(&'a [f64], &'a [f64])>,
    /// The consistent tangents, each by columns.
    pub tangent: Option<&'a mut [f64]>,
    /// Each point's [`Error::status`], or 0.
    pub status: Option<&'a mut [i32]>,
    /// The most threads to use; 0 means one a core. With 1, nothing is allocated.
    pub threads: usize,
    /// The instructions to use.
    pub path: VectorPath,
}

impl<'a> Batch<'a> {
    /// An update in place, on one thread, on the best vector path, without tangents.
    pub fn new(
        stress_state: StressState,
        layout: Layout,
        strain_increment: &'a [f64],
        stress: &'a mut [f64],
        state: &'a mut [f64],
    ) -> Self {
        let (start, tangent, status, threads) = (None, None, None, 1);
        let path = VectorPath::best();
        Self {
            stress_state,
            layout,
            strain_increment,
            stress,
            state,
            start,
            tangent,
            status,
            threads,
            path,
        }
    }
}

impl Material<'_> {
    /// Updates every valid point. A refused point keeps its old stress and state and gets a NaN
    /// tangent; the error returned is that of the first such point.
    pub fn update_batch(&self, batch: Batch<'_>) -> Result<(), Error> {
        update(self, batch)
    }
}

impl Crystal {
    /// As [`Material::update_batch`], for solids, with [`Self::state_size`] variables a point.
    pub fn update_batch(&self, batch: Batch<'_>) -> Result<(), Error> {
        update(self, batch)
    }
}

fn update<'a, L: Plugin<'a>>(law: &L, batch: Batch<'_>) -> Result<(), Error> {
    let Batch { stress_state, layout, strain_increment, stress, state, start, .. } = batch;
    law.require_small_strain(NEEDS_A_GRADIENT)?;
    let (n, variables) = (stress_state.components(), law.variables(STATE_SIZE));
    check_components::<L>(n)?;
    let points = strain_increment.len().div_ceil(n);
    let check = |name, given: usize, width: usize| match points * width {
        needed if needed == given => Ok(()),
        needed => Err(Error::ArraySize { name, given, needed }),
    };
    let read = |name, array: &[f64], width| {
        check(name, array.len(), width)
            .map(|()| View::new(array.as_ptr().cast_mut(), layout, points, width))
    };
    let write = |name, array: &mut [f64], width| {
        check(name, array.len(), width)
            .map(|()| View::new(array.as_mut_ptr(), layout, points, width))
    };
    let (stress, state) = (write("stress", stress, n)?, write("state", state, variables)?);
    let arrays = Arrays {
        input: Input::Strain(read("the strain increment", strain_increment, n)?),
        old_stress: start.map_or(Ok(stress), |old| read("the old stress", old.0, n))?,
        old_state: start.map_or(Ok(state), |old| read("the old state", old.1, variables))?,
        stress,
        state,
        tangent: batch.tangent.map(|array| write("the tangent", array, n * n)).transpose()?,
        status: match batch.status {
            Some(array) => check("status", array.len(), 1).map(|()| array.as_mut_ptr())?,
            None => null_mut(),
        },
        stress_state,
        convention: Convention::STANDARD,
        flow: Flow::Allowed,
    };
    // SAFETY: every view covers a slice of the checked length, borrowed for this call, and
    // only the mutable ones are written.
    unsafe { run(law, &arrays, points, batch.threads, batch.path) }
}
