//! Searches in one variable, by argmin's implementations of Brent's methods.

use argmin::core::{CostFunction, Error, Executor, IterState, Solver};
use argmin::solver::brent::{BrentOpt, BrentRoot};

struct Function<F>(F);

impl<F: Fn(f64) -> f64> CostFunction for Function<F> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, x: &f64) -> Result<f64, Error> {
        Ok(self.0(*x))
    }
}

fn solve<F: Fn(f64) -> f64>(
    function: F,
    solver: impl Solver<Function<F>, IterState<f64, (), (), (), (), f64>>,
) -> Option<f64> {
    let executor = Executor::new(Function(function), solver);
    executor.configure(|state| state.max_iters(200)).run().ok()?.state.param
}

/// Where a concave function is greatest, from its slope, which gives twice the digits that its
/// values would. If it rises for ever, the result is far out on that side.
pub fn summit(slope: impl Fn(f64) -> f64) -> f64 {
    let uphill = slope(0.0).signum();
    let (mut near, mut far) = (0.0, uphill);
    while uphill * slope(far) > 0.0 && far.abs() < 1e15 {
        (near, far) = (far, 4.0 * far);
    }
    solve(slope, BrentRoot::new(near, far, 1e-12)).unwrap_or(far)
}

/// Where a function with one peak is greatest between two bounds.
pub fn peak_between(low: f64, high: f64, function: impl Fn(f64) -> f64) -> f64 {
    solve(|x| -function(x), BrentOpt::new(low, high).set_tolerance(1e-7, 1e-7)).unwrap_or(low)
}
