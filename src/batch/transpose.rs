//! Turns rows of a point each into vectors of a component each, and back, within the registers.

use std::arch::x86_64::*;
use std::mem::transmute;

/// One register made of the lanes of up to four others, one of which joins at each step.
#[derive(Clone, Copy)]
struct Chain {
    sources: [usize; 4],
    count: usize,
    lanes: [[i64; 8]; 3],
}

/// The two stages of the way from rows to components.
const PAIRS: bool = false;
const COMPONENTS: bool = true;

/// Where a stage takes a lane from, both counted through all the registers. The first gathers two
/// components of four points in each register, and the second one component of all eight.
const fn source(stage: bool, width: usize, place: usize) -> usize {
    let (register, lane, pairs) = (place / 8, place % 8, width / 2);
    match stage {
        PAIRS => (register / pairs * 4 + lane % 4) * width + register % pairs * 2 + lane / 4,
        COMPONENTS => (lane / 4 * pairs + register / 2) * 8 + register % 2 * 4 + lane % 4,
    }
}

const fn chains<const W: usize>(stage: bool, backwards: bool) -> [Chain; W] {
    let mut chains = [Chain { sources: [0; 4], count: 0, lanes: [[0, 1, 2, 3, 4, 5, 6, 7]; 3] }; W];
    let mut place = 0;
    while W.is_multiple_of(2) && place < 8 * W {
        let other = source(stage, W, place);
        let (to, from) = if backwards { (other, place) } else { (place, other) };
        let (chain, mut step) = (&mut chains[to / 8], 0);
        while step < chain.count && chain.sources[step] != from / 8 {
            step += 1;
        }
        if step == chain.count {
            (chain.sources[step], chain.count) = (from / 8, step + 1);
        }
        let (row, offset) = if step == 0 { (0, 0) } else { (step - 1, 8) };
        chain.lanes[row][to % 8] = (offset + from % 8) as i64;
        place += 1;
    }
    chains
}

/// # Safety
/// The processor has AVX-512.
#[inline(always)]
unsafe fn shuffle<const W: usize>(input: &[__m512d; W], chains: &[Chain; W]) -> [__m512d; W] {
    let mut output = *input;
    for i in 0..W {
        output[i] = input[chains[i].sources[0]];
        for step in 0..3 {
            if step == 0 || step + 1 < chains[i].count {
                // SAFETY: the caller's contract; eight integers are one register.
                output[i] = unsafe {
                    let lanes = transmute::<[i64; 8], __m512i>(chains[i].lanes[step]);
                    _mm512_permutex2var_pd(output[i], lanes, input[chains[i].sources[step + 1]])
                };
            }
        }
    }
    output
}

/// # Safety
/// The processor has AVX-512, `W` is even, and `at` holds eight rows of `W` values.
#[inline(always)]
pub unsafe fn load_eight<const W: usize>(at: *const f64) -> [__m512d; W] {
    // SAFETY: the caller's contract.
    unsafe {
        let mut rows = [_mm512_setzero_pd(); W];
        for i in 0..W {
            rows[i] = _mm512_loadu_pd(at.add(8 * i));
        }
        let pairs = shuffle(&rows, &const { chains(PAIRS, false) });
        shuffle(&pairs, &const { chains(COMPONENTS, false) })
    }
}

/// # Safety
/// As for [`load_eight`].
#[inline(always)]
pub unsafe fn store_eight<const W: usize>(components: &[__m512d; W], at: *mut f64) {
    // SAFETY: the caller's contract.
    unsafe {
        let pairs = shuffle(components, &const { chains(COMPONENTS, true) });
        let rows = shuffle(&pairs, &const { chains(PAIRS, true) });
        for i in 0..W {
            _mm512_storeu_pd(at.add(8 * i), rows[i]);
        }
    }
}

/// # Safety
/// The processor has AVX, `W` is even, and `at` holds four rows of `W` values.
#[inline(always)]
pub unsafe fn load_four<const W: usize>(at: *const f64) -> [__m256d; W] {
    // SAFETY: the caller's contract.
    unsafe {
        let mut components = [_mm256_setzero_pd(); W];
        for pair in 0..W / 2 {
            let at = at.add(2 * pair);
            let even = _mm256_loadu2_m128d(at.add(2 * W), at);
            let odd = _mm256_loadu2_m128d(at.add(3 * W), at.add(W));
            components[2 * pair] = _mm256_unpacklo_pd(even, odd);
            components[2 * pair + 1] = _mm256_unpackhi_pd(even, odd);
        }
        components
    }
}

/// # Safety
/// As for [`load_four`].
#[inline(always)]
pub unsafe fn store_four<const W: usize>(components: &[__m256d; W], at: *mut f64) {
    for pair in 0..W / 2 {
        // SAFETY: the caller's contract.
        unsafe {
            let (at, first, second) =
                (at.add(2 * pair), components[2 * pair], components[2 * pair + 1]);
            _mm256_storeu2_m128d(at.add(2 * W), at, _mm256_unpacklo_pd(first, second));
            _mm256_storeu2_m128d(at.add(3 * W), at.add(W), _mm256_unpackhi_pd(first, second));
        }
    }
}
