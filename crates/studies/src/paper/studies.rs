//! The runs that the paper's figures need, at a quick and at a full setting.

use tdp_base::text::{exact, round};
use tdp_specimen::deck::{Control, Shape, Test};

pub const THRESHOLD: f64 = 2e-4;
/// Over the whole length. The gauge's is half as much again, the paper's 3e-6.
const INCREMENT: f64 = 2e-6;

/// A parameter that is varied.
#[derive(Clone, Copy, PartialEq)]
pub enum Study {
    Size,
    Angle,
    Increment,
    Threshold,
    Hardening,
    Poisson,
    PoissonAtLowHardening,
    Length,
}

impl Study {
    pub fn label(self) -> &'static str {
        match self {
            Self::Size => "h/L (%)",
            Self::Angle => "Angle of the hexahedra (°)",
            Self::Increment => "Δε / Δp_min",
            Self::Threshold => "Δp_min (%)",
            Self::Hardening => "H",
            Self::Poisson => "ν, with H = 10000",
            Self::PoissonAtLowHardening => "ν, with H = 1000",
            Self::Length => "Gauge length / 14",
        }
    }
}

pub struct Case {
    pub name: String,
    pub test: Test,
    /// The studies that it is in, with its value in each.
    pub values: Vec<(Study, f64)>,
    pub events: bool,
}

/// Sizes are h/L, and strains are over the whole length.
pub struct Setting {
    pub name: &'static str,
    /// Of the reference run, and of those that it is varied by.
    pub sizes: [f64; 2],
    strains: [f64; 2],
    other_sizes: &'static [f64],
    plate_size: f64,
}

pub const QUICK: Setting = Setting {
    name: "quick",
    sizes: [0.01, 0.02],
    strains: [6e-3, 4e-3],
    other_sizes: &[0.025, 0.015],
    plate_size: 0.03,
};
pub const FULL: Setting = Setting {
    name: "full",
    sizes: [0.005; 2],
    strains: [12e-3, 6e-3],
    other_sizes: &[0.025, 0.015, 0.01, 0.004],
    plate_size: 0.01,
};

impl Setting {
    pub fn describe(&self) -> String {
        let ([fine, other], [long, short]) =
            (self.sizes.map(per_cent), self.strains.map(|strain| (strain / INCREMENT).round()));
        format!(
            "This is the {} setting: the reference dogbone at h/L = {fine}% for {long} increments, the other dogbones at {other}% for {short}, and the plate at {}%. The paper has 0.5%, 6000 and 1%, and finds that coarser meshes have not converged.",
            self.name,
            per_cent(self.plate_size)
        )
    }

    /// The longest come first, so that the cores end together.
    pub fn cases(&self) -> Vec<Case> {
        use Study::*;
        let ([fine, size], [long, strain]) = (self.sizes, self.strains);
        let case = |name: &str, test: Test, values: &[(Study, f64)]| Case {
            name: name.into(),
            test,
            values: values.into(),
            events: name == "events",
        };
        let sized = |shape, size, strain| {
            with(&Test { shape, ..Test::default() }, |test| {
                (test.geometry.size, test.loading.final_strain) = (Some(size), Some(strain));
            })
        };
        let (dogbone, plate) =
            (sized(Shape::Dogbone, size, strain), sized(Shape::Plate, self.plate_size, 2e-3));
        let classical = |test| with(test, |test| test.material.threshold = Some(0.0));
        let by_force = with(&dogbone, |Test { loading, .. }| {
            loading.control = Some(Control::Force);
            (loading.increment, loading.final_stress) = (Some(3e-6), Some(180.0));
        });
        let usual = [
            (Increment, 0.015),
            (Threshold, 0.02),
            (Hardening, 1e4),
            (Poisson, 0.3),
            (Length, 1.0),
        ];
        let base_size = (size != fine).then_some((Size, per_cent(size)));
        let mut cases = vec![
            case("reference", sized(Shape::Dogbone, fine, long), &[(Size, per_cent(fine))]),
            case("plate", plate.clone(), &[]),
            case("plate-classical", classical(&plate), &[]),
            case("base", dogbone.clone(), &Vec::from_iter(usual.into_iter().chain(base_size))),
            case("events", dogbone.clone(), &[]),
            case("classical", classical(&dogbone), &[]),
            case("force", by_force, &[]),
        ];
        let mut vary = |study, stem: &str, values: &[f64], set: &dyn Fn(&mut Test, f64)| {
            for &value in values {
                let also =
                    (study == Hardening && value == 1e3).then_some((PoissonAtLowHardening, 0.3));
                let values = Vec::from_iter([(study, value)].into_iter().chain(also));
                let test = with(&dogbone, |test| set(test, value));
                cases.push(case(&format!("{stem}-{}", exact(value)), test, &values));
            }
        };
        let other_sizes = Vec::from_iter(self.other_sizes.iter().copied().map(per_cent));
        vary(Size, "size", &other_sizes, &|test, size| test.geometry.size = Some(size / 100.0));
        vary(Length, "length", &[2.0, 1.5], &|Test { geometry, loading, .. }, factor| {
            // The elements keep their size, and the gauge its increment.
            let (gauge, longer) = (14.0 * factor, (14.0 * factor + 6.0) / 20.0);
            let increment = INCREMENT * (factor + 0.1) / 1.1 / longer;
            (geometry.gauge_length, geometry.size) = (Some(gauge), Some(size / longer));
            loading.increment = Some(increment);
            loading.final_strain = Some(strain * increment / INCREMENT);
        });
        vary(Angle, "hexahedra", &[90.0, 60.0, 54.74, 45.0], &|test, angle| {
            test.geometry.angle = Some(angle)
        });
        vary(Increment, "increment", &[0.005, 0.05, 0.15, 0.5], &|test, share| {
            test.loading.increment = Some(share * THRESHOLD / 1.5);
        });
        vary(Threshold, "threshold", &[0.005, 0.01, 0.04, 0.08], &|test, threshold| {
            let factor = threshold / per_cent(THRESHOLD);
            test.material.threshold = Some(factor * THRESHOLD);
            test.loading.increment = Some(factor * INCREMENT);
            test.loading.final_strain = Some(4e-4 + factor * (strain - 4e-4));
        });
        vary(Hardening, "hardening", &[0.0, 100.0, 1e3, 3e3], &|test, modulus| {
            test.material.hardening = Some(modulus)
        });
        vary(Poisson, "poisson", &[0.0, 0.49], &|test, ratio| test.material.poisson = Some(ratio));
        vary(PoissonAtLowHardening, "soft-poisson", &[0.0, 0.49], &|test, ratio| {
            (test.material.poisson, test.material.hardening) = (Some(ratio), Some(1e3));
        });
        let mut bar = Test { shape: Shape::Bar, ..Test::default() };
        bar.loading.increment = Some(3e-6);
        cases.push(case("bar", bar, &[]));
        cases
    }
}

fn per_cent(share: f64) -> f64 {
    round(100.0 * share, 10)
}

fn with(test: &Test, change: impl FnOnce(&mut Test)) -> Test {
    let mut test = test.clone();
    change(&mut test);
    test
}
