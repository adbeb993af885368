//! The caller's arrays.

use crate::model::increment::Flow;
use crate::{Measure, StressState};

/// How the arrays of a batch are ordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// `array[point + component × points]`. The faster one.
    ByComponent,
    /// `array[component + point × components]`.
    ByPoint,
}

/// A two-dimensional array of the caller's.
#[derive(Clone, Copy, PartialEq)]
pub struct View {
    base: *mut f64,
    point_stride: usize,
    component_stride: usize,
}

/// Where a host keeps each stress component, and what turns its shear strains into engineering ones.
#[derive(Clone, Copy)]
pub struct Convention {
    pub columns: [usize; 6],
    pub shear_factor: f64,
}

/// What moves the points.
#[derive(Clone, Copy)]
pub enum Input {
    Strain(View),
    /// The old and the new.
    Gradients([View; 2], Measure),
}

/// The arrays of a batch, all in one layout. An old array is the new one, or does not overlap it.
#[derive(Clone, Copy)]
pub struct Arrays {
    pub input: Input,
    pub old_stress: View,
    pub old_state: View,
    pub stress: View,
    pub state: View,
    pub tangent: Option<View>,
    /// May be null.
    pub status: *mut i32,
    pub stress_state: StressState,
    pub convention: Convention,
    pub flow: Flow,
}

// SAFETY: threads that share the arrays touch different points.
unsafe impl Sync for Arrays {}

impl Convention {
    pub const STANDARD: Self = Self { columns: [0, 1, 2, 3, 4, 5], shear_factor: 1.0 };
}

impl View {
    pub fn new(base: *mut f64, layout: Layout, points: usize, components: usize) -> Self {
        match layout {
            Layout::ByComponent => Self { base, point_stride: 1, component_stride: points },
            Layout::ByPoint => Self { base, point_stride: components, component_stride: 1 },
        }
    }

    #[inline(always)]
    pub fn at(&self, point: usize, component: usize) -> *mut f64 {
        self.base.wrapping_add(point * self.point_stride + component * self.component_stride)
    }

    /// # Safety
    /// The array has this entry.
    #[inline(always)]
    pub unsafe fn get(&self, point: usize, component: usize) -> f64 {
        // SAFETY: the caller's contract.
        unsafe { self.at(point, component).read_unaligned() }
    }

    /// # Safety
    /// The array has this entry, and may be written.
    #[inline(always)]
    pub unsafe fn set(&self, point: usize, component: usize, value: f64) {
        // SAFETY: the caller's contract.
        unsafe { self.at(point, component).write_unaligned(value) }
    }

    pub fn is_by_component(&self) -> bool {
        self.point_stride == 1
    }

    /// [`Self::at`] and the stride to the next point, for a layout known when compiling.
    #[inline(always)]
    pub fn locate<const BY_COMPONENT: bool>(
        &self,
        width: usize,
        point: usize,
        component: usize,
    ) -> (*mut f64, usize) {
        if BY_COMPONENT {
            (self.base.wrapping_add(point + component * self.component_stride), 1)
        } else {
            (self.base.wrapping_add(point * width + component), width)
        }
    }
}
