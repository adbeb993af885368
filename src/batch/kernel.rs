//! Moves points between the caller's arrays and the tuned model, a vector at a time.

use super::arrays::{Arrays, Input, View};
use super::lanes::{Lanes, Packed, prefetch};
use super::path::VectorPath;
use super::single;
use crate::model::increment::{Flow, Increment};
use crate::model::state::{ALWAYS_WRITTEN, THRESHOLD};
use crate::model::stress_state::specialise;
use crate::plugin::Plugin;
use crate::tuned::{Isotropic, Outcome, checksum};
use crate::{Error, STATE_SIZE, State};
use pulp::{Arch, Simd, WithSimd};
use std::hint::black_box;
use std::ops::Range;

/// More points than this come from memory, in more streams than the processor can follow.
const CACHED: usize = 20_000;
/// How many points ahead those streams are fetched.
const AHEAD: usize = 64;

/// # Safety
/// `arrays` must be valid for the points in `range`, and nothing else may touch those meanwhile.
pub unsafe fn update_range<'a, L: Plugin<'a>>(
    law: &L,
    arrays: &Arrays,
    range: Range<usize>,
    path: VectorPath,
) -> Result<(), Error> {
    specialise!(arrays.stress_state, <D, N> {
        // SAFETY: the caller's contract; it is called only with points of the range.
        let single = &|point| unsafe { single::update::<L, D, N>(law, arrays, point) };
        match (law.lanes(), arrays.input) {
            (Some(model), Input::Strain(strain)) if arrays.state.is_by_component() => {
                Job::<D, N, true> { model, strain, arrays, single }.run(range, path)
            }
            (Some(model), Input::Strain(strain)) => {
                Job::<D, N, false> { model, strain, arrays, single }.run(range, path)
            }
            _ => range.map(single).fold(Ok(()), Result::and),
        }
    })
}

/// Made only in [`update_range`], and used only on points of its range. That function's contract
/// covers every access below.
#[derive(Clone, Copy)]
struct Job<'a, const D: usize, const N: usize, const BY_COMPONENT: bool> {
    model: Isotropic<'a, D, N>,
    strain: View,
    arrays: &'a Arrays,
    /// Takes a point that the tuned model does not.
    single: &'a dyn Fn(usize) -> Result<(), Error>,
}

struct InVectors<J>(J, Range<usize>);

impl<const D: usize, const N: usize, const B: bool> WithSimd for InVectors<&Job<'_, D, N, B>> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self(job, range) = self;
        if D == 3 && job.model.is_linear() {
            // This loop has no call in it, so that its values stay in registers.
            job.in_vectors::<_, true>(Lanes::zero(simd), range, job)
        } else {
            job.in_vectors::<_, false>(Lanes::zero(simd), range, job)
        }
    }
}

impl<const D: usize, const N: usize, const B: bool> Job<'_, D, N, B> {
    fn run(&self, range: Range<usize>, path: VectorPath) -> Result<(), Error> {
        match path.0 {
            vector if range.len() > 1 && !matches!(vector, Arch::Scalar) => {
                vector.dispatch(InVectors(self, range))
            }
            _ => self.one_by_one(range),
        }
    }

    /// `plain` is this job again: lending `self` to a call would force it into memory.
    #[inline(always)]
    fn in_vectors<T: Packed, const LINEAR: bool>(
        self,
        like: T,
        range: Range<usize>,
        plain: &Self,
    ) -> Result<(), Error> {
        let (mut point, mut result, streaming) = (range.start, Ok(()), B && range.len() > CACHED);
        loop {
            while range.end - point >= T::WIDTH && self.advance::<T, LINEAR>(like, point) {
                point += T::WIDTH;
                if streaming && (point - range.start).is_multiple_of(8) {
                    self.prefetch(point + AHEAD);
                }
            }
            let end = range.end.min(point + T::WIDTH);
            result = result.and(plain.one_by_one(point..end));
            if end == range.end {
                return result;
            }
            point = end;
        }
    }

    /// The same arithmetic on one lane, for the tail and for any vector with a doubtful point in it.
    #[inline(never)]
    fn one_by_one(&self, range: Range<usize>) -> Result<(), Error> {
        let mut result = Ok(());
        for point in range {
            let done = match self.model.is_linear() {
                true => self.advance::<_, true>(0.0, point),
                false => self.advance::<_, false>(0.0, point),
            };
            if !done {
                result = result.and((self.single)(point));
            }
        }
        result
    }

    /// Writes nothing, and returns false, unless every lane is valid.
    #[inline(always)]
    fn advance<T: Packed, const LINEAR: bool>(&self, like: T, point: usize) -> bool {
        let (model, start) = (self.model.known::<LINEAR>(), self.load(like, point));
        let sum =
            if B || T::WIDTH == 1 { checksum(&start.state) } else { self.squares(like, point) };
        let mut trial = model.trial(&start, sum);
        // Two calls keep the elastic path free of the burst's registers.
        if self.arrays.flow != Flow::Forbidden && T::any(trial.bursts) {
            if !B && T::WIDTH > 1 {
                // Read again, so that an elastic increment neither sorts nor holds what it leaves alone.
                let state = Self::get_all(like, &self.arrays.old_state, black_box(point), |i| i);
                let State { dp, elastic_energy, .. } = trial.elastic.state;
                trial.elastic.state = State { dp, elastic_energy, ..State::from_array(state) };
            }
            self.commit(&model.burst(&start, &trial), point)
        } else {
            self.commit(&trial.elastic, point)
        }
    }

    /// In place of each point's checksum, and stricter: the states' squares, summed as they lie.
    #[inline(always)]
    fn squares<T: Packed>(&self, like: T, point: usize) -> T {
        let (at, mut sums) = (self.arrays.old_state.locate::<B>(STATE_SIZE, point, 0).0, [like; 2]);
        for i in 0..STATE_SIZE {
            // SAFETY: the job's contract; the rows are adjacent.
            let values = unsafe { like.load(at.add(i * T::WIDTH), 1) };
            sums[i % 2] = if i < 2 { values * values } else { values.square_onto(sums[i % 2]) };
        }
        sums[0] + sums[1]
    }

    #[inline(always)]
    fn commit<T: Packed>(&self, end: &Outcome<T, D, N>, point: usize) -> bool {
        if !T::all(end.valid) {
            return false;
        }
        // Copies, or each store would have to assume that it changed them.
        let Arrays { stress, old_state, state, status, convention, tangent, .. } = *self.arrays;
        let variables = end.state.to_array();
        Self::put_all(&end.stress, &stress, point, |i| convention.columns[i]);
        if end.tangent.is_some() || B && state != old_state {
            Self::put_all(&variables, &state, point, |i| i);
        } else {
            if state != old_state {
                let [from, to] =
                    [old_state, state].map(|view| view.locate::<B>(STATE_SIZE, point, 0).0);
                // SAFETY: the job's contract; the rows are adjacent, and the arrays apart.
                unsafe {
                    to.cast::<u8>().copy_from_nonoverlapping(from.cast(), 8 * STATE_SIZE * T::WIDTH)
                };
            }
            for i in ALWAYS_WRITTEN {
                Self::put(variables[i], &state, STATE_SIZE, point, i);
            }
        }
        if !status.is_null() {
            for lane in 0..T::WIDTH {
                // SAFETY: the job's contract.
                unsafe { status.add(point + lane).write_unaligned(0) };
            }
        }
        if let Some(view) = &tangent {
            let matrix = self.model.stiffness(end);
            for j in 0..N {
                for i in 0..N {
                    Self::put(matrix[j][i], view, N * N, point, j * N + i);
                }
            }
        }
        true
    }

    #[inline(always)]
    fn load<T: Packed>(&self, like: T, point: usize) -> Increment<T, N> {
        let Arrays { old_stress, old_state, convention, .. } = self.arrays;
        let mut strain = Self::get_all(like, &self.strain, point, |i| convention.columns[i]);
        for i in if B { D..N } else { 0..0 } {
            strain[i] = strain[i] * convention.shear_factor;
        }
        let mut state = State::from_array(Self::get_all(like, old_state, point, |i| i));
        if !B && T::WIDTH > 1 {
            // The two that an elastic increment needs are sooner picked out than sorted.
            // SAFETY: the job's contract.
            [state.p, state.threshold] = unsafe {
                let at = old_state.locate::<B>(STATE_SIZE, point, 0).0;
                [like.load(at, STATE_SIZE), like.load(at.add(THRESHOLD), STATE_SIZE)]
            };
        }
        Increment {
            strain,
            stress: Self::get_all(like, old_stress, point, |i| convention.columns[i]),
            state,
        }
    }

    #[inline(always)]
    fn prefetch(&self, point: usize) {
        let Arrays { old_stress, old_state, stress, state, .. } = self.arrays;
        let both = [
            (&self.strain, N),
            (old_stress, N),
            (old_state, STATE_SIZE),
            (stress, N),
            (state, STATE_SIZE),
        ];
        for (view, width) in &both[..if state == old_state { 3 } else { 5 }] {
            for i in 0..*width {
                prefetch(view.locate::<B>(*width, point, i).0);
            }
        }
    }

    /// Only a batch by component has a convention of its own, with each component's `column`.
    #[inline(always)]
    fn get_all<T: Packed, const W: usize>(
        like: T,
        view: &View,
        point: usize,
        column: impl Fn(usize) -> usize,
    ) -> [T; W] {
        let mut values = [like; W];
        // SAFETY: the job's contract.
        unsafe {
            if !B {
                return like.load_rows(view.locate::<B>(W, point, 0).0);
            }
            for i in 0..W {
                values[i] = like.load(view.locate::<B>(W, point, column(i)).0, 1);
            }
        }
        values
    }

    #[inline(always)]
    fn put_all<T: Packed, const W: usize>(
        values: &[T; W],
        view: &View,
        point: usize,
        column: impl Fn(usize) -> usize,
    ) {
        if !B {
            // SAFETY: the job's contract.
            return unsafe { T::store_rows(values, view.locate::<B>(W, point, 0).0) };
        }
        for i in 0..W {
            Self::put(values[i], view, W, point, column(i));
        }
    }

    #[inline(always)]
    fn put<T: Packed>(value: T, view: &View, width: usize, point: usize, component: usize) {
        let (at, stride) = view.locate::<B>(width, point, component);
        // SAFETY: the job's contract.
        unsafe { value.store(at, stride) }
    }
}
