//! The Abaqus/Explicit convention, on the batch kernel.

use super::boundary::{self, guard, present, read};
use super::report::{self, Place};
use crate::batch::arrays::{Arrays, Convention, Input, View};
use crate::batch::run;
use crate::model::blocks::Switches;
use crate::model::elasticity::Elastic;
use crate::model::increment::Flow;
use crate::model::law::Law;
use crate::model::state::{DISSIPATION, PLASTIC_STRAIN};
use crate::model::tensor::Tensor;
use crate::model::validation::check_components;
use crate::plugin::Plugin;
use crate::{Error, Layout, Material, STATE_SIZE, State, StressState, VectorPath};
use libc::c_char;

/// Points between two looks at the statuses, which stay on the stack.
const CHUNK: usize = 128;

/// The arguments that all points share.
pub struct Shared<F> {
    pub nblock: *const i32,
    pub ndir: *const i32,
    pub nshr: *const i32,
    pub nstatev: *const i32,
    pub nprops: *const i32,
    pub lanneal: *const i32,
    pub step_time: *const F,
    pub total_time: *const F,
    pub props: *const F,
}

/// The sizes and switches among them, once checked.
#[derive(Clone, Copy)]
pub struct Shape {
    pub points: usize,
    pub direct: usize,
    pub components: usize,
    pub variables: usize,
    pub annealing: bool,
    /// Abaqus's data check at time 0, which must be answered elastically.
    pub fictitious: bool,
}

/// The array arguments that are used, each indexed `point + component × points`.
#[derive(Clone, Copy)]
pub struct Block<F> {
    pub coordinates: *const F,
    pub density: *const F,
    pub strain: *mut F,
    pub old_stress: *const F,
    pub old_state: *const F,
    pub old_energies: [*const F; 2],
    pub stress: *mut F,
    pub state: *mut F,
    pub energies: [*mut F; 2],
}

/// The Abaqus/Explicit VUMAT in double precision. `vumat_` is the same entry.
///
/// Components are in the order 11, 22, 33, 12, 23, 31, with tensor shear strains; energies are
/// per unit mass. With the constant 22, four components mean plane stress, and with 23 a beam;
/// the strains across the sheet or the beam are then written to `strain_inc`. A VUMAT cannot ask
/// for a cutback, so on bad input one message goes to standard error and the new stress is NaN.
/// The constant 31 is refused.
///
/// # Safety
/// The arrays have the sizes that Abaqus documents, with at least 12 state variables, or 16
/// and 6 for each back stress. The
/// energies and `density` may be null. `coord_mp` is read only to draw from a threshold field.
/// Only the first entries of `lanneal` and of the two times are read, and no other argument.
#[unsafe(no_mangle)]
#[allow(unused_variables)]
#[inline(never)]
pub unsafe extern "C" fn tdp_vumat(
    nblock: *const i32,
    ndir: *const i32,
    nshr: *const i32,
    nstatev: *const i32,
    nfieldv: *const i32,
    nprops: *const i32,
    lanneal: *const i32,
    step_time: *const f64,
    total_time: *const f64,
    dt: *const f64,
    cmname: *const c_char,
    coord_mp: *const f64,
    char_length: *const f64,
    props: *const f64,
    density: *const f64,
    strain_inc: *mut f64,
    rel_spin_inc: *const f64,
    temp_old: *const f64,
    stretch_old: *const f64,
    defgrad_old: *const f64,
    field_old: *const f64,
    stress_old: *const f64,
    state_old: *const f64,
    ener_intern_old: *const f64,
    ener_inelas_old: *const f64,
    temp_new: *const f64,
    stretch_new: *const f64,
    defgrad_new: *const f64,
    field_new: *const f64,
    stress_new: *mut f64,
    state_new: *mut f64,
    ener_intern_new: *mut f64,
    ener_inelas_new: *mut f64,
) {
    let block = Block {
        coordinates: coord_mp,
        density,
        strain: strain_inc,
        old_stress: stress_old,
        old_state: state_old,
        old_energies: [ener_intern_old, ener_inelas_old],
        stress: stress_new,
        state: state_new,
        energies: [ener_intern_new, ener_inelas_new],
    };
    let shared =
        Shared { nblock, ndir, nshr, nstatev, nprops, lanneal, step_time, total_time, props };
    // SAFETY: the caller's contract.
    unsafe { block.answer::<Material>(&shared) }
}

impl<F: Copy + From<f32> + Into<f64>> Block<F> {
    /// Checks what both precisions share, and runs `update`. If the call as a whole is refused,
    /// every point gets NaN stress and its old state.
    ///
    /// # Safety
    /// As for [`tdp_vumat`].
    pub unsafe fn enter(
        &self,
        &Shared { nblock, ndir, nshr, nstatev, lanneal, step_time, total_time, .. }: &Shared<F>,
        update: impl FnOnce(Shape) -> Result<(), Error>,
    ) {
        // SAFETY: the caller's contract.
        unsafe {
            let size = |pointer| read(pointer, "").map_or(0, |value: i32| value.max(0) as usize);
            let (points, variables) = (size(nblock), size(nstatev));
            let components = (size(ndir) + size(nshr)).min(6);
            if !self.state.is_null() && !self.old_state.is_null() {
                // The model's own variables follow below, but the host may have more.
                let first = STATE_SIZE.min(variables) * points;
                self.state
                    .add(first)
                    .copy_from(self.old_state.add(first), variables * points - first);
            }
            let result = guard(|| {
                let value = read(nblock, "nblock")?.into();
                if value < 0.0 {
                    return Err(Error::Argument { name: "nblock", value, allowed: "0 or more" });
                }
                StressState::new(read(ndir, "ndir")?, read(nshr, "nshr")?)?;
                boundary::enough_state(read(nstatev, "nstatev")?, STATE_SIZE)?;
                present(self.strain, "strainInc")?;
                present(self.old_stress, "stressOld")?;
                present(self.old_state, "stateOld")?;
                present(self.stress, "stressNew")?;
                present(self.state, "stateNew")?;
                let fictitious = read(step_time, "stepTime")?.into() == 0.0
                    && read(total_time, "totalTime")?.into() == 0.0;
                let annealing = read(lanneal, "lanneal")? == 1;
                update(Shape {
                    points,
                    direct: size(ndir),
                    components,
                    variables,
                    annealing,
                    fictitious,
                })
            });
            if let Err(error) = result {
                report::error(&error, Place(None));
                for i in 0..if self.stress.is_null() { 0 } else { points * components } {
                    self.stress.add(i).write(f32::NAN.into());
                }
                if !self.state.is_null() && !self.old_state.is_null() {
                    self.state.copy_from(self.old_state, variables * points);
                }
            }
        }
    }
}

impl Shape {
    /// The law of these constants, if this block can have it.
    pub fn law<'a, L: Plugin<'a>>(&self, constants: &'a [f64]) -> Result<(L, Switches), Error> {
        let (law, switches) = L::parse(constants)?;
        law.require_small_strain("the VUMAT has no logarithmic strain (constant 31)")?;
        check_components::<L>(self.components)?;
        boundary::enough_state(self.variables as i32, law.variables(STATE_SIZE))?;
        Ok((law, switches))
    }

    /// The columns of `coordMp` that are sure to exist.
    pub fn dimensions(&self) -> usize {
        if self.components == 6 { 3 } else { 2 }
    }
}

impl Block<f64> {
    /// # Safety
    /// As for [`tdp_vumat`], with the law's state variables.
    #[inline(always)]
    pub unsafe fn answer<'a, L: Plugin<'a>>(&self, shared: &Shared<f64>) {
        // SAFETY: the caller's contract.
        unsafe {
            self.enter(shared, |shape| {
                let count = read(shared.nprops, "nprops")?.into();
                let (law, switches) =
                    shape.law::<L>(boundary::constants(shared.props, count, L::LEADING)?)?;
                self.update(shape, &law, switches)
            });
        }
    }
}

/// # Safety
/// For each method, the block must have passed [`Block::enter`] with this shape.
impl Block<f64> {
    pub unsafe fn update<'a>(
        &self,
        shape: Shape,
        law: &impl Plugin<'a>,
        switches: Switches,
    ) -> Result<(), Error> {
        let mut stress_state =
            StressState::new(shape.direct as i32, (shape.components - shape.direct) as i32)?;
        let mut columns = [0, 1, 2, 3, 5, 4];
        let reduced = switches.four_components.filter(|_| stress_state == StressState::PlaneStrain);
        if let Some(reduced) = reduced {
            // The shear follows the direct components that are left.
            (stress_state, columns[reduced.components() - 1]) = (reduced, 3);
        }
        let mut statuses = [0; CHUNK];
        for first in (0..shape.points).step_by(CHUNK) {
            let count = CHUNK.min(shape.points - first);
            let view = |base: *const f64| {
                View::new(base.wrapping_add(first).cast_mut(), Layout::ByComponent, shape.points, 0)
            };
            let strain = view(self.strain);
            let mut arrays = Arrays {
                input: Input::Strain(strain),
                old_stress: view(self.old_stress),
                old_state: view(self.old_state),
                stress: view(self.stress),
                state: view(self.state),
                tangent: None,
                status: statuses.as_mut_ptr(),
                stress_state,
                convention: Convention { columns, shear_factor: 2.0 },
                flow: if shape.fictitious || shape.annealing {
                    Flow::Forbidden
                } else {
                    Flow::Allowed
                },
            };
            let original = arrays;
            // SAFETY: the caller's contract; the views start at point `first`.
            unsafe {
                if law.threshold().field.is_some() {
                    self.draw_thresholds(law, shape, first, count)?;
                    arrays.old_state = arrays.state;
                }
                if let Err(error) = run(law, &arrays, count, 1, VectorPath::best()) {
                    report::error(&error, Place(None));
                }
                if reduced.is_some() {
                    contract(law, &original, strain, count);
                }
                self.add_energies(&original, strain, shape, first, count);
                for point in 0..count {
                    finish(law, &original, shape, point, statuses[point] != 0);
                }
            }
        }
        Ok(())
    }

    /// Copies the old state to the new, with a threshold wherever it has none.
    unsafe fn draw_thresholds(
        &self,
        law: &impl Law,
        shape: Shape,
        first: usize,
        count: usize,
    ) -> Result<(), Error> {
        for point in first..first + count {
            let at = |column: usize| point + column * shape.points;
            // SAFETY: the caller's contract.
            unsafe {
                let mut state =
                    State::from_array(std::array::from_fn(|i| *self.old_state.add(at(i))));
                law.threshold().draw(&mut state.threshold, || {
                    present(self.coordinates, "coordMp")?;
                    Ok(std::array::from_fn(|i| {
                        if i < shape.dimensions() { *self.coordinates.add(at(i)) } else { 0.0 }
                    }))
                })?;
                for (i, value) in state.to_array().into_iter().enumerate() {
                    *self.state.add(at(i)) = value;
                }
            }
        }
        Ok(())
    }

    unsafe fn add_energies(
        &self,
        arrays: &Arrays,
        strain: View,
        shape: Shape,
        first: usize,
        count: usize,
    ) {
        let ([old_internal, old_inelastic], [internal, inelastic]) =
            (self.old_energies, self.energies);
        if [self.density, old_internal, old_inelastic, internal, inelastic]
            .iter()
            .any(|p| p.is_null())
        {
            return;
        }
        let mut work = [0.0; CHUNK];
        // SAFETY: the caller's contract.
        unsafe {
            for i in 0..shape.components {
                let weight = if i < shape.direct { 0.5 } else { 1.0 };
                for k in 0..count {
                    work[k] += weight
                        * (*arrays.old_stress.at(k, i) + *arrays.stress.at(k, i))
                        * *strain.at(k, i);
                }
            }
            for k in 0..count {
                let dissipated =
                    *arrays.state.at(k, DISSIPATION) - *arrays.old_state.at(k, DISSIPATION);
                let density = *self.density.add(first + k);
                // With no division by zero in any vector lane, at which a host may trap.
                let per_mass = f64::from(density > 0.0) / density.max(f64::MIN_POSITIVE);
                *internal.add(first + k) = *old_internal.add(first + k) + work[k] * per_mass;
                *inelastic.add(first + k) = *old_inelastic.add(first + k) + dissipated * per_mass;
            }
        }
    }
}

/// Across a sheet or a beam the stress is zero, and the host needs the strain.
unsafe fn contract(law: &impl Law, arrays: &Arrays, strain: View, count: usize) {
    let direct = arrays.stress_state.components() - 1;
    for k in 0..count {
        // SAFETY: as for the methods of `Block`.
        unsafe {
            let change = |i| *arrays.stress.at(k, i) - *arrays.old_stress.at(k, i);
            let elasticity = law.elasticity(&law.read_internal(|i| *arrays.state.at(k, i)));
            let elastic = elasticity
                .strain(&Tensor::from_fn(|i, _| if i < direct { change(i) } else { 0.0 }));
            for across in direct..3 {
                let variable = PLASTIC_STRAIN + across;
                let plastic = *arrays.state.at(k, variable) - *arrays.old_state.at(k, variable);
                *strain.at(k, across) = elastic[across] + plastic;
                *arrays.stress.at(k, across) = 0.0;
            }
        }
    }
}

/// The cases in which the kernel's result is not what the host should keep.
#[inline(always)]
unsafe fn finish(law: &impl Law, arrays: &Arrays, shape: Shape, point: usize, refused: bool) {
    // SAFETY: as for the methods of `Block`.
    unsafe {
        if refused || shape.annealing {
            for i in 0..shape.components {
                *arrays.stress.at(point, i) = if refused { f64::NAN } else { 0.0 };
            }
        }
        if refused || shape.fictitious || shape.annealing {
            for i in law.indices() {
                let forget = shape.annealing && !refused && !law.is_preset(i);
                *arrays.state.at(point, i) =
                    if forget { 0.0 } else { *arrays.old_state.at(point, i) };
            }
        }
    }
}
