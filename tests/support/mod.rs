//! What the tests and benchmarks share: the built library, its UMAT, and seeded numbers.
#![allow(dead_code)]

use std::ffi::c_void;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
pub use tdp::Extension;

pub const PAPER: [f64; 5] = [200e3, 0.3, 100.0, 10e3, 2e-4];
pub const MU: f64 = 200e3 / 2.6;
pub const IDENTITY: [f64; 9] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
pub const SHAPES: [(usize, usize); 7] = [(3, 3), (3, 1), (2, 1), (2, 0), (1, 2), (1, 1), (1, 0)];

pub type FlowStress = fn(f64) -> f64;

/// Name, H, extension constants, and the flow stress written out independently.
pub const LAWS: [(&str, f64, &[f64], FlowStress); 6] = [
    ("linear", 10e3, &[], |p| 100.0 + 10e3 * p),
    ("perfect", 0.0, &[], |_| 100.0),
    ("Voce", 500.0, &[1.0, 80.0, 300.0], |p| 180.0 + 500.0 * p - 80.0 * (-300.0 * p).exp()),
    ("Swift", 0.0, &[2.0, 0.002, 0.3], |p| 100.0 * ((0.002 + p) / 0.002).powf(0.3)),
    ("Ludwik", 0.0, &[3.0, 400.0, 0.35], |p| 100.0 + 400.0 * p.powf(0.35)),
    ("table", 0.0, &[4.0, 3.0, 130.0, 5e-4, 130.0, 1e-3, 190.0, 4e-3], |p| {
        100.0 + 60e3 * p.min(5e-4) + 20e3 * (p - 1e-3).clamp(0.0, 3e-3)
    }),
];

pub fn constants(law: usize, threshold: f64) -> Vec<f64> {
    [&[200e3, 0.3, 100.0, LAWS[law].1, threshold], LAWS[law].2].concat()
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Cargo builds the libraries beside the test programs.
pub fn built(name: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(name)
}

/// A scratch folder that holds the library under both of its names.
pub fn scratch() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in ["libtdp.so", "libTDP.so"] {
        std::fs::copy(built("libtdp.so"), folder.path().join(name)).unwrap();
    }
    folder
}

pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (out, err) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?}: {}\n{out}\n{err}", output.status);
    output
}

pub fn c_compiler() -> Command {
    let target = env!("TDP_TARGET");
    let mut build = cc::Build::new();
    build.target(target).host(target).opt_level(2).debug(false).cargo_metadata(false);
    let mut command = build.warnings(true).warnings_into_errors(true).get_compiler().to_command();
    command.arg("-I").arg(root().join("include"));
    command
}

type P = *const c_void;
#[rustfmt::skip]
pub type Entry = unsafe extern "C" fn(
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
);

pub fn load(library: &Path) -> Entry {
    load_named(library, "umat_")
}

pub fn load_named(library: &Path, symbol: &str) -> Entry {
    // SAFETY: the library stays loaded, and the symbol is a UMAT.
    unsafe {
        *Box::leak(Box::new(libloading::Library::new(library).unwrap()))
            .get(symbol.as_bytes())
            .unwrap()
    }
}

pub static UMAT: LazyLock<Entry> = LazyLock::new(|| load(&built("libtdp.so")));

pub static CRYSTAL_UMAT: LazyLock<Entry> =
    LazyLock::new(|| load_named(&built("libtdp.so"), "tdp_crystal_umat"));

/// The arguments of a UMAT call.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Point {
    pub stress: [f64; 6],
    pub state: [f64; 16],
    /// State variables 17 on.
    pub back: [f64; 24],
    /// 41 on, which only a crystal has.
    pub more: [f64; 52],
    pub tangent: [f64; 36],
    pub energies: [f64; 2],
    pub constants: Vec<f64>,
    /// NDI, NSHR, NTENS, NSTATV, NPROPS
    pub sizes: [i32; 5],
    pub position: [f64; 3],
    pub rotation: [f64; 9],
    /// DFGRD0 and DFGRD1
    pub gradients: [[f64; 9]; 2],
    /// JSTEP
    pub step: [i32; 4],
    pub pnewdt: f64,
    /// CMNAME
    pub name: &'static std::ffi::CStr,
}

impl Point {
    pub fn new(constants: &[f64], (direct, shear): (usize, usize)) -> Self {
        Self {
            stress: [0.0; 6],
            state: [0.0; 16],
            back: [0.0; 24],
            more: [0.0; 52],
            tangent: [0.0; 36],
            energies: [0.0; 2],
            constants: constants.to_vec(),
            sizes: [direct, shear, direct + shear, 40, constants.len()].map(|size| size as i32),
            position: [0.0; 3],
            rotation: IDENTITY,
            gradients: [IDENTITY; 2],
            step: [1, 1, 0, 0],
            pnewdt: 1.0,
            name: c"TDP",
        }
    }

    pub fn crystal(constants: &[f64]) -> Self {
        Self { sizes: [3, 3, 6, 92, constants.len() as i32], ..Self::new(constants, (3, 3)) }
    }

    /// With one more constant.
    pub fn with(&self, switch: Extension) -> Self {
        let mut point = self.clone();
        point.constants.push(f64::from(switch as u8));
        point.sizes[4] += 1;
        point
    }

    /// State variables 17 on.
    pub fn own(&self) -> Vec<f64> {
        [&self.back[..], &self.more].concat()
    }

    pub fn set_own(&mut self, first: usize, values: &[f64]) {
        let own = self.back.iter_mut().chain(&mut self.more).skip(first);
        own.zip(values).for_each(|(variable, value)| *variable = *value);
    }

    pub fn components(&self) -> usize {
        self.sizes[2] as usize
    }

    /// Where component `i` stands among the six of 3D.
    pub fn slot(&self, i: usize) -> usize {
        let direct = self.sizes[0] as usize;
        if i < direct { i } else { i + 3 - direct }
    }

    pub fn mises(&self) -> f64 {
        let mut s = [0.0; 6];
        (0..self.components()).for_each(|i| s[self.slot(i)] = self.stress[i]);
        let direct = (s[0] - s[1]).powi(2) + (s[1] - s[2]).powi(2) + (s[2] - s[0]).powi(2);
        (0.5 * direct + 3.0 * (s[3] * s[3] + s[4] * s[4] + s[5] * s[5])).sqrt()
    }

    /// Calls `entry`, with the arguments whose bits are set in `nulls` null.
    #[inline(always)]
    pub fn call(&mut self, entry: Entry, strain: &[f64; 6], nulls: u64) {
        static UNUSED: [f64; 9] = [0.0; 9];
        let mut a: [P; 37] = [UNUSED.as_ptr().cast(); 37];
        a[0] = self.stress.as_mut_ptr().cast();
        a[1] = (&raw mut *self).wrapping_byte_add(std::mem::offset_of!(Self, state)).cast();
        a[2] = self.tangent.as_mut_ptr().cast();
        let energies = self.energies.as_mut_ptr();
        (a[3], a[4]) = (energies.cast(), energies.wrapping_add(1).cast());
        (a[11], a[18]) = (strain.as_ptr().cast(), self.name.as_ptr().cast());
        for (size, argument) in [19, 20, 21, 22, 24].into_iter().enumerate() {
            a[argument] = (&raw const self.sizes[size]).cast();
        }
        a[23] = self.constants.as_ptr().cast();
        a[25] = self.position.as_ptr().cast();
        a[26] = self.rotation.as_ptr().cast();
        a[27] = (&raw mut self.pnewdt).cast();
        (a[29], a[30]) = (self.gradients[0].as_ptr().cast(), self.gradients[1].as_ptr().cast());
        a[35] = self.step.as_ptr().cast();
        for i in 0..37 {
            if nulls >> i & 1 == 1 {
                a[i] = std::ptr::null();
            }
        }
        // SAFETY: each array is as large as any stress state needs.
        unsafe {
            entry(
                a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12],
                a[13], a[14], a[15], a[16], a[17], a[18], a[19], a[20], a[21], a[22], a[23], a[24],
                a[25], a[26], a[27], a[28], a[29], a[30], a[31], a[32], a[33], a[34], a[35], a[36],
            );
        }
    }

    /// The point after an increment, which must succeed.
    pub fn after(&self, strain: &[f64; 6]) -> Self {
        self.through(*UMAT, strain)
    }

    /// The same for a crystal.
    pub fn slipped(&self, strain: &[f64; 6]) -> Self {
        self.through(*CRYSTAL_UMAT, strain)
    }

    fn through(&self, entry: Entry, strain: &[f64; 6]) -> Self {
        let mut next = self.clone();
        next.call(entry, strain, 0);
        assert_eq!(next.pnewdt, 1.0, "refused: {self:?} by {strain:?}");
        next
    }
}

/// A seeded xorshift generator.
pub struct Random(pub u64);

impl Random {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x2545_f491_4f6c_dd1d);
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0.wrapping_mul(0x2545_f491_4f6c_dd1d)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.bits() >> 20) as usize % limit
    }

    /// From −1 to 1.
    pub fn signed(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }

    pub fn strain(&mut self, size: f64) -> [f64; 6] {
        std::array::from_fn(|_| size * self.signed())
    }
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value:e} is not {expected:e} ± {tolerance:e}");
}

#[track_caller]
pub fn assert_all_near(values: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(values.len(), expected.len());
    let far = values.iter().zip(expected).position(|(a, b)| !(a - b).abs().le(&tolerance));
    if let Some(at) = far {
        let [values, expected] = [values, expected].map(|all| &all[at..all.len().min(at + 36)]);
        panic!("from entry {at}, {values:?}\nis not\n{expected:?} ± {tolerance:e}");
    }
}

pub fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}
