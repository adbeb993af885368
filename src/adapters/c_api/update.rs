//! Updating one point, or a batch.

use super::material::{Handle, with_law};
use super::status::status_of;
use crate::adapters::boundary::{present, write_optional};
use crate::batch::arrays::{Arrays, Convention, Input, View};
use crate::batch::run;
use crate::model::increment::Flow;
use crate::model::stress_state::specialise;
use crate::model::validation::check_components;
use crate::plugin::Plugin;
use crate::point::NEEDS_A_GRADIENT;
use crate::{AnyLaw, Crystal, Error, Layout, STATE_SIZE, Slips, StressState, VectorPath};

/// Components 11, 22, 33, 12, 13, 23. Each stress state's code is 10 NDI + NSHR.
pub const TDP_SOLID: i32 = 33;
/// Components 11, 22, 33, 12: plane strain and axisymmetry.
pub const TDP_PLANE_STRAIN: i32 = 31;
/// Components 11, 22, 12: plane stress and shells.
pub const TDP_PLANE_STRESS: i32 = 21;
/// Components 11, 22.
pub const TDP_AXISYMMETRIC_SHELL: i32 = 20;
/// Components 11, 12, 13.
pub const TDP_BEAM: i32 = 12;
/// Components 11, 12.
pub const TDP_PLANE_BEAM: i32 = 11;
/// Component 11.
pub const TDP_TRUSS: i32 = 10;

/// `array[point + component * points]`, or `array(points, components)` in Fortran. The faster layout.
pub const TDP_BY_COMPONENT: i32 = 0;
/// `array[component + point * components]`, or `array(components, points)` in Fortran.
pub const TDP_BY_POINT: i32 = 1;

fn decode(code: i32) -> Result<StressState, Error> {
    Ok(match code {
        TDP_SOLID => StressState::Solid,
        TDP_PLANE_STRAIN => StressState::PlaneStrain,
        TDP_PLANE_STRESS => StressState::PlaneStress,
        TDP_AXISYMMETRIC_SHELL => StressState::AxisymmetricShell,
        TDP_BEAM => StressState::Beam,
        TDP_PLANE_BEAM => StressState::PlaneBeam,
        TDP_TRUSS => StressState::Truss,
        _ => return StressState::new(code / 10, code % 10),
    })
}

/// Writes the elastic stiffness; a crystal's is that of the angles among its constants.
///
/// # Safety
/// `stiffness` has room for n * n values, with n the stress state's number of components.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_elastic_stiffness(
    material: *const Handle,
    stress_state: i32,
    stiffness: *mut f64,
) -> i32 {
    // SAFETY: the caller's contract.
    status_of(|| unsafe {
        let (law, stress_state) = (Handle::law(material)?, decode(stress_state)?);
        present(stiffness, "stiffness")?;
        match law {
            AnyLaw::Mises(law) => specialise!(stress_state, <D, N> {
                write_optional::<[[f64; N]; N]>(stiffness.cast(), law.stiffness::<D, N>().into());
            }),
            AnyLaw::Crystal(law) => {
                check_components::<Crystal>(stress_state.components())?;
                write_optional::<[[f64; 6]; 6]>(
                    stiffness.cast(),
                    law.stiffness(&Slips::default()).into(),
                );
            }
        }
        Ok(())
    })
}

/// Updates one point by a strain increment (engineering shears), and returns a status.
///
/// If the point is refused, the new stress and state equal the old, and the tangent is NaN.
///
/// # Safety
/// With n the stress state's number of components, the strain and stresses hold n values, the
/// states `tdp_material_state_size`, and `tangent` n * n unless it is null. Its entry i + n j is the
/// derivative of stress i by strain j; only back stresses and a crystal's saturation make it unsymmetric.
/// A new array may
/// be the old one itself; otherwise no output overlaps another array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_update(
    material: *const Handle,
    stress_state: i32,
    strain_increment: *const f64,
    old_stress: *const f64,
    old_state: *const f64,
    new_stress: *mut f64,
    new_state: *mut f64,
    tangent: *mut f64,
) -> i32 {
    // SAFETY: the same contract, for one point.
    unsafe {
        tdp_update_batch(
            material,
            stress_state,
            TDP_BY_POINT,
            1,
            strain_increment,
            old_stress,
            old_state,
            new_stress,
            new_state,
            tangent,
            std::ptr::null_mut(),
            1,
        )
    }
}

/// `tdp_update` for `points` points, on vector lanes. Every valid point is updated, and the
/// status returned is that of the first refused one.
///
/// A point's result is the same to the last bit whatever its place, the layout, the processor's
/// vector width and the number of threads. `threads` is the most to use, and 0 means one a core;
/// with 1, the call allocates nothing.
///
/// # Safety
/// As for `tdp_update`, with each array `points` times as long and ordered by `layout`.
/// `statuses` is null or has room for `points` codes; it is not written if the whole call is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tdp_update_batch(
    material: *const Handle,
    stress_state: i32,
    layout: i32,
    points: usize,
    strain_increment: *const f64,
    old_stress: *const f64,
    old_state: *const f64,
    new_stress: *mut f64,
    new_state: *mut f64,
    tangent: *mut f64,
    statuses: *mut i32,
    threads: i32,
) -> i32 {
    // SAFETY: the caller's contract.
    status_of(|| unsafe {
        with_law!(material, law => law.require_small_strain(NEEDS_A_GRADIENT))?;
        let shape = Shape::new(stress_state, layout, points, threads)?;
        let input = Input::Strain(shape.view(strain_increment, shape.stress_state.components())?);
        let outputs = Outputs { stress: new_stress, state: new_state, tangent, statuses };
        with_law!(material, law => shape.run(law, input, [old_stress, old_state], outputs))
    })
}

/// The checked scalars of a batch.
pub(super) struct Shape {
    pub stress_state: StressState,
    layout: Layout,
    pub points: usize,
    threads: usize,
}

pub(super) struct Outputs {
    pub stress: *mut f64,
    pub state: *mut f64,
    pub tangent: *mut f64,
    pub statuses: *mut i32,
}

impl Shape {
    pub fn new(stress_state: i32, layout: i32, points: usize, threads: i32) -> Result<Self, Error> {
        let stress_state = decode(stress_state)?;
        let fault = |name, value: f64, allowed| Error::Argument { name, value, allowed };
        let layout = match layout {
            TDP_BY_COMPONENT => Layout::ByComponent,
            TDP_BY_POINT => Layout::ByPoint,
            _ => return Err(fault("the layout", layout.into(), "0 or 1")),
        };
        let threads =
            threads.try_into().map_err(|_| fault("threads", threads.into(), "0 or more"))?;
        // A negative count arrives as a huge one.
        if points > isize::MAX as usize / size_of::<[f64; 128]>() {
            return Err(fault("the number of points", points as f64, "the arrays' length"));
        }
        Ok(Self { stress_state, layout, points, threads })
    }

    /// An empty batch needs no arrays.
    pub fn view(&self, base: *const f64, width: usize) -> Result<View, Error> {
        if self.points > 0 {
            present(base, "an array")?;
        }
        Ok(View::new(base.cast_mut(), self.layout, self.points, width))
    }

    /// # Safety
    /// As for `tdp_update_batch`.
    pub unsafe fn run<'a, L: Plugin<'a>>(
        &self,
        material: &L,
        input: Input,
        [old_stress, old_state]: [*const f64; 2],
        outputs: Outputs,
    ) -> Result<(), Error> {
        let (n, variables) = (self.stress_state.components(), material.variables(STATE_SIZE));
        check_components::<L>(n)?;
        let arrays = Arrays {
            input,
            old_stress: self.view(old_stress, n)?,
            old_state: self.view(old_state, variables)?,
            stress: self.view(outputs.stress, n)?,
            state: self.view(outputs.state, variables)?,
            tangent: self.view(outputs.tangent, n * n).ok(),
            status: outputs.statuses,
            stress_state: self.stress_state,
            convention: Convention::STANDARD,
            flow: Flow::Allowed,
        };
        // SAFETY: the caller's contract.
        unsafe { run(material, &arrays, self.points, self.threads, VectorPath::best()) }
    }
}
