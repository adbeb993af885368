//! Shares a batch among threads.

use super::arrays::Arrays;
use super::kernel::update_range;
use super::path::VectorPath;
use crate::Error;
use crate::plugin::Plugin;
use std::ops::Range;
use std::thread;

/// Starting a thread costs about as much as updating this many points.
const LEAST_SHARE: usize = 16_384;

/// Updates `points` points on up to `threads` threads (0: one a core).
///
/// # Safety
/// `arrays` must be valid for `points` points.
pub unsafe fn run<'a>(
    law: &impl Plugin<'a>,
    arrays: &Arrays,
    points: usize,
    threads: usize,
    path: VectorPath,
) -> Result<(), Error> {
    let threads = match (threads, points / LEAST_SHARE) {
        (_, 0 | 1) => 1,
        (0, useful) => thread::available_parallelism().map_or(1, usize::from).min(useful),
        (asked, useful) => asked.min(useful),
    };
    // SAFETY: the caller's contract, and `divide` hands out ranges that do not overlap.
    divide(0..points, threads, &|range| unsafe { update_range(law, arrays, range, path) })
}

fn divide(
    range: Range<usize>,
    threads: usize,
    work: &(impl Fn(Range<usize>) -> Result<(), Error> + Sync),
) -> Result<(), Error> {
    if threads <= 1 {
        return work(range);
    }
    let kept = threads / 2;
    // A multiple of 64 points keeps the threads off each other's cache lines.
    let middle = range.start + range.len() / threads * kept / 64 * 64;
    let rest = || divide(middle..range.end, threads - kept, work);
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, rest);
        let first = divide(range.start..middle, kept, work);
        first.and(match helper {
            Ok(helper) => helper.join().unwrap_or(Err(Error::Internal)),
            Err(_) => rest(),
        })
    })
}
