//! The VUMAT for single-precision hosts: widens a few points at a time on the stack.

use super::boundary::{present, read};
use super::vumat::{Block, Shape, Shared};
use crate::model::blocks::Switches;
use crate::plugin::Plugin;
use crate::{Error, Material, STATE_SIZE};
use libc::c_char;
use std::ops::Range;
use std::ptr::{null, null_mut};

const CHUNK: usize = 32;
/// With four back stresses.
const MOST_VARIABLES: usize = 40;
const MOST_CONSTANTS: usize = 256;

/// `tdp_vumat` for a host whose reals are 4 bytes wide. It computes in double precision, and
/// takes at most 256 constants.
///
/// # Safety
/// As for `tdp_vumat`.
#[unsafe(no_mangle)]
#[allow(unused_variables)]
pub unsafe extern "C" fn tdp_vumat_single(
    nblock: *const i32,
    ndir: *const i32,
    nshr: *const i32,
    nstatev: *const i32,
    nfieldv: *const i32,
    nprops: *const i32,
    lanneal: *const i32,
    step_time: *const f32,
    total_time: *const f32,
    dt: *const f32,
    cmname: *const c_char,
    coord_mp: *const f32,
    char_length: *const f32,
    props: *const f32,
    density: *const f32,
    strain_inc: *mut f32,
    rel_spin_inc: *const f32,
    temp_old: *const f32,
    stretch_old: *const f32,
    defgrad_old: *const f32,
    field_old: *const f32,
    stress_old: *const f32,
    state_old: *const f32,
    ener_intern_old: *const f32,
    ener_inelas_old: *const f32,
    temp_new: *const f32,
    stretch_new: *const f32,
    defgrad_new: *const f32,
    field_new: *const f32,
    stress_new: *mut f32,
    state_new: *mut f32,
    ener_intern_new: *mut f32,
    ener_inelas_new: *mut f32,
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
    unsafe { block.answer::<Material, MOST_VARIABLES>(&shared, &mut [0.0; _]) }
}

impl Block<f32> {
    /// For a law of up to `V` state variables. `room` takes the widened constants.
    ///
    /// # Safety
    /// As for [`tdp_vumat_single`], with the law's state variables.
    #[inline(always)]
    pub unsafe fn answer<'a, L: Plugin<'a>, const V: usize>(
        &self,
        shared: &Shared<f32>,
        room: &'a mut [f64; MOST_CONSTANTS],
    ) {
        // SAFETY: the caller's contract.
        unsafe {
            self.enter(shared, move |shape| {
                update::<L, V>(self, shape, shared.props, read(shared.nprops, "nprops")?, room)
            });
        }
    }
}

/// # Safety
/// The block has passed [`Block::enter`] with this shape, and `props` is null or has `count` values.
unsafe fn update<'a, L: Plugin<'a>, const V: usize>(
    block: &Block<f32>,
    shape: Shape,
    props: *const f32,
    count: i32,
    room: &'a mut [f64; MOST_CONSTANTS],
) -> Result<(), Error> {
    present(props, "props")?;
    let constants = room.get_mut(..count.max(0) as usize).ok_or(Error::Constant {
        name: "the number of constants",
        value: count.into(),
        allowed: "at most 256 in single precision",
    })?;
    // SAFETY: the caller's contract.
    unsafe {
        for (i, constant) in constants.iter_mut().enumerate() {
            *constant = (*props.add(i)).into();
        }
        let (law, switches) = shape.law::<L>(constants)?;
        let coordinates = law.threshold().field.map_or(null(), |_| block.coordinates);
        (0..shape.points).step_by(CHUNK).try_for_each(|first| {
            let chunk =
                Chunk { range: first..shape.points.min(first + CHUNK), stride: shape.points };
            chunk.update::<V>(&Block { coordinates, ..*block }, shape, &law, switches)
        })
    }
}

/// Some points of the host's block.
struct Chunk {
    range: Range<usize>,
    stride: usize,
}

/// # Safety
/// For each method, the host's arrays are null or have `stride` rows and the columns asked for.
impl Chunk {
    unsafe fn update<'a, const V: usize>(
        &self,
        host: &Block<f32>,
        shape: Shape,
        law: &impl Plugin<'a>,
        switches: Switches,
    ) -> Result<(), Error> {
        let (n, variables) = (shape.components, law.variables(STATE_SIZE));
        let [mut strain, mut old_stress, mut stress, mut coordinates] = [[0.0; 6 * CHUNK]; 4];
        let mut states = [[[0.0; CHUNK]; V]; 2];
        let [old_state, state] = states.each_mut().map(|columns| columns.as_flattened_mut());
        let [mut density, mut old_internal, mut old_inelastic, mut internal, mut inelastic] =
            [[0.0; CHUNK]; 5];
        // SAFETY: the caller's contract, and each buffer has room for `CHUNK` points.
        unsafe {
            let wide = Block::<f64> {
                coordinates: self.widen(host.coordinates, shape.dimensions(), &mut coordinates),
                density: self.widen(host.density, 1, &mut density),
                strain: self.widen(host.strain, n, &mut strain),
                old_stress: self.widen(host.old_stress, n, &mut old_stress),
                old_state: self.widen(host.old_state, variables, old_state),
                old_energies: [
                    self.widen(host.old_energies[0], 1, &mut old_internal),
                    self.widen(host.old_energies[1], 1, &mut old_inelastic),
                ],
                stress: stress.as_mut_ptr(),
                state: self.widen(host.old_state, variables, state),
                energies: [internal.as_mut_ptr(), inelastic.as_mut_ptr()],
            };
            wide.update(Shape { points: self.range.len(), ..shape }, law, switches)?;
            self.narrow(&stress, n, host.stress);
            self.narrow(state, variables, host.state);
            self.narrow(&internal, 1, host.energies[0]);
            self.narrow(&inelastic, 1, host.energies[1]);
            if switches.four_components.is_some() {
                self.narrow(&strain, n, host.strain);
            }
        }
        Ok(())
    }

    /// The index pairs in the host's array and in a buffer.
    fn places(&self, columns: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..columns)
            .flat_map(move |column| {
                self.range.clone().map(move |point| point + column * self.stride)
            })
            .zip(0..)
    }

    unsafe fn widen(&self, host: *const f32, columns: usize, buffer: &mut [f64]) -> *mut f64 {
        if host.is_null() {
            return null_mut();
        }
        for (from, to) in self.places(columns) {
            // SAFETY: the caller's contract.
            buffer[to] = unsafe { *host.add(from) }.into();
        }
        buffer.as_mut_ptr()
    }

    unsafe fn narrow(&self, buffer: &[f64], columns: usize, host: *mut f32) {
        for (to, from) in self.places(if host.is_null() { 0 } else { columns }) {
            // SAFETY: the caller's contract.
            unsafe { *host.add(to) = buffer[from] as f32 };
        }
    }
}
