//! What the tests of the command share.
#![allow(dead_code)]

pub mod strip;

use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

pub fn in_checkout(path: &str) -> String {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).join(path).to_str().unwrap().to_owned()
}

/// A scratch folder in which commands run.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Copies a file or a folder of `tests/data` here.
    pub fn take(&self, name: &str) {
        let mut copy = Command::new("cp");
        copy.arg("-R").arg(in_checkout(&format!("tests/data/{name}"))).arg(self.path(""));
        assert!(copy.status().unwrap().success());
    }

    /// `line` is split at blanks, and `@/` stands for the checkout.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tdp"));
        let word = |word: &str| word.strip_prefix("@/").map_or(word.to_owned(), in_checkout);
        command
            .args(line.split_whitespace().map(word))
            .current_dir(&self.0)
            .env("OMP_NUM_THREADS", "1");
        command
    }

    /// Standard output, then standard error.
    pub fn ok(&self, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        assert!(output.status.success(), "tdp {line}: {}", text(&output));
        text(&output)
    }

    #[track_caller]
    pub fn refuses(&self, line: &str, reason: &str) {
        let output = self.command(line).output().unwrap();
        assert!(
            matches!(output.status.code(), Some(1 | 2)) && text(&output).contains(reason),
            "tdp {line}: {}",
            text(&output)
        );
    }

    pub fn json(&self, line: &str) -> Value {
        let output = self.command(line).arg("--json").output().unwrap();
        serde_json::from_slice(&output.stdout)
            .unwrap_or_else(|_| panic!("tdp {line}: {}", text(&output)))
    }

    /// A run's `run.json`.
    pub fn about(&self, run: &str) -> Value {
        serde_json::from_str(&self.read(&format!("{run}/run.json"))).unwrap()
    }

    /// The last strain and stress of a run.
    pub fn last(&self, run: &str) -> [f64; 2] {
        ["strain", "stress"]
            .map(|name| *self.column(&format!("{run}/curve.csv"), name).last().unwrap())
    }

    /// Runs a deck of this text into `run`.
    pub fn run(&self, deck: &str, flags: &str) -> String {
        self.write("deck.inp", deck);
        self.ok(&format!("run deck.inp --out run --overwrite {flags}"))
    }

    /// Every file under a folder, with its contents.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(folder)).unwrap().flatten() {
            let name = format!("{folder}/{}", entry.file_name().display());
            match fs::read(entry.path()) {
                Ok(contents) => drop(files.insert(name, contents)),
                Err(_) if entry.path().is_dir() => files.extend(self.files(&name)),
                Err(_) => {}
            }
        }
        files
    }

    pub fn column(&self, file: &str, name: &str) -> Vec<f64> {
        let table = self.read(file);
        let column =
            table.lines().next().unwrap().split(',').position(|title| title == name).unwrap();
        table
            .lines()
            .skip(1)
            .map(|line| line.split(',').nth(column).unwrap().parse().unwrap())
            .collect()
    }

    /// The page as headless Chromium has it, once its timers have run.
    pub fn browse(&self, name: &str) -> String {
        let mut browser = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
        browser.args([
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--virtual-time-budget=5000",
            "--dump-dom",
        ]);
        if Command::new("id").arg("-u").output().unwrap().stdout == b"0\n" {
            browser.arg("--no-sandbox");
        }
        browser.arg(format!("--user-data-dir={}", self.path("profile").display()));
        String::from_utf8(browser.arg(self.path(name)).output().unwrap().stdout).unwrap()
    }

    /// Starts a command, and returns once `file` has this many lines.
    pub fn start(&self, line: &str, file: &str, lines: usize) -> Child {
        let mut child =
            self.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let deadline = Instant::now() + Duration::from_secs(600);
        while fs::read_to_string(self.path(file)).unwrap_or_default().lines().count() < lines {
            assert!(Instant::now() < deadline && child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(20));
        }
        child
    }

    pub fn interrupt(&self, line: &str, file: &str, lines: usize) -> Output {
        interrupt(self.start(line, file, lines))
    }
}

pub fn signal(name: &str, process: impl std::fmt::Display) {
    let sent = Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).status();
    assert!(sent.unwrap().success());
}

pub fn interrupt(child: Child) -> Output {
    signal("INT", child.id());
    child.wait_with_output().unwrap()
}

pub fn text(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

#[track_caller]
pub fn assert_near(value: impl Into<Value>, expected: f64, tolerance: f64) {
    let value = value.into();
    assert!(
        value.as_f64().is_some_and(|value| (value - expected).abs() <= tolerance),
        "{value} is not {expected} ± {tolerance}"
    );
}

/// Seeded numbers between 0 and 1.
pub fn uniform(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 11) as f64 + 0.5) / (1u64 << 53) as f64
    }
}

/// A curve of slope 200000 `unit`: 100 elastic rows, then a row with each drop and one without.
pub fn curve_with(drops: &[f64], unit: f64) -> String {
    let (mut text, mut lost) = (String::from("strain,stress\n"), 0.0);
    let sizes = std::iter::repeat_n(0.0, 100).chain(drops.iter().flat_map(|&drop| [drop, 0.0]));
    for (row, drop) in sizes.enumerate() {
        lost += drop;
        text += &format!("{:.9},{:.9}\n", 5e-6 * row as f64, unit * (row as f64 - lost));
    }
    text
}

/// The paper's section 3.1: a bar's stress and p after each of `count` equal strain increments.
pub fn saw_tooth(count: usize, increment: f64) -> Vec<(f64, f64)> {
    let mut p = 0.0;
    let next = |n: usize| {
        let strain = increment * n as f64;
        let excess = 200e3 * (strain - p) - 100.0 - 10e3 * p;
        if excess >= (3.0 * 200e3 / 2.6 + 10e3) * 2e-4 {
            p += excess / 210e3;
        }
        (200e3 * (strain - p), p)
    };
    (1..=count).map(next).collect()
}

/// The path of a CalculiX that we build.
pub fn calculix(version: &str) -> String {
    let mut script = Command::new(in_checkout("cli/scripts/build-ccx.sh"));
    let output = script.args(["", version]).stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
}
