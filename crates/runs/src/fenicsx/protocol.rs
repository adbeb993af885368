//! All that the solver may ask, and what it is answered. Each type has its twin in Python's
//! `tdp.fenicsx.io.messages`.
//!
//! Nodes and cells are places in the mesh, counted from 0. A dof is 3 × node + component.

use super::steps::Step;
use crate::results::Status;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use tdp_specimen::law::Kind;

/// Both sides change it whenever a message changes.
pub const VERSION: u32 = 2;

/// Each node, dof or cell, with its value.
pub type Values = Vec<(usize, f64)>;

/// Those without fields have braces, since serde refuses unknown fields only then.
#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "lowercase", deny_unknown_fields)]
pub enum Request {
    /// Answered by [`Answer::Version`].
    Version {},
    /// Reads a bare mesh. Answered by [`Answer::Gripped`].
    Grip {
        mesh: PathBuf,
        overrides: Overrides,
    },
    /// Takes a folder for that mesh, and changes nothing yet. Answered by [`Answer::Resumes`].
    Open {
        folder: PathBuf,
        overwrite: bool,
        test: MeshTest,
    },
    /// Answered by [`Answer::Deck`].
    Deck {},
    /// Finds the deck's test in a file of its elastic response. Answered by [`Answer::Test`].
    Detect {
        response: PathBuf,
    },
    Warn {
        text: String,
    },
    /// Replaces what the folder holds.
    Start {},
    /// Goes back to a checkpoint, which holds what `Sync` was answered.
    Resume {
        lengths: [u64; 2],
        totals: Totals,
    },
    /// With each cell that flowed, and its Δp. Answered by [`Answer::Notes`].
    Append {
        increment: Increment,
        bursts: Values,
    },
    /// Puts the curve and the bursts on the disk. Answered by [`Answer::Lengths`].
    Sync {},
    /// Answered by [`Answer::Staged`].
    Stage {
        name: String,
    },
    /// Puts a staged file in its place.
    Commit {
        name: String,
    },
    /// Writes `run.json`.
    Describe {
        status: Status,
    },
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Answer {
    Done,
    Version(u32),
    Gripped(Box<GrippedMesh>),
    /// Whether the folder holds this run, with a checkpoint.
    Resumes(bool),
    Deck(Box<Deck>),
    /// `None` if the deck is no tensile test.
    Test(Option<Weights>),
    /// What the user should know.
    Notes(Vec<String>),
    /// Of the curve and of the bursts, in bytes.
    Lengths([u64; 2]),
    /// Where to write a file of the folder.
    Staged(PathBuf),
}

/// What the user gives, in place of what would be found.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Overrides {
    pub axis: Option<Axis>,
    pub gauge: Option<[f64; 2]>,
    pub section: Option<f64>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "the axis must be x, y, z, or three numbers")]
pub enum Axis {
    /// As the user has typed it.
    Text(String),
    Direction([f64; 3]),
}

/// Whatever must be the same for the run of a bare mesh to go on from a folder.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeshTest {
    pub constants: Vec<f64>,
    pub events: bool,
    pub displacement: f64,
    pub sliding: bool,
    pub mesh_sha256: String,
}

/// One that has converged. Only a tensile test has a strain and a stress.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Increment {
    pub number: usize,
    pub time: f64,
    pub iterations: usize,
    pub strain: Option<f64>,
    pub stress: Option<f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Totals {
    pub increments: usize,
    pub iterations: usize,
    pub seconds: f64,
}

/// What a reader of a mesh's file of plain numbers must know.
#[derive(Clone, Serialize)]
pub struct MeshArrays {
    pub path: PathBuf,
    pub kind: &'static str,
    pub nodes: usize,
    pub cells: usize,
    /// Whether each cell has three Bunge angles.
    pub is_oriented: bool,
}

/// Along the axis, the strain is the sum of weight × displacement over the `gauge`, and the stress
/// is that of weight × force over the `load_cell`.
#[derive(Serialize)]
pub struct Weights {
    pub axis: [f64; 3],
    pub gauge: Values,
    pub load_cell: Values,
}

/// A specimen in the testing machine, with the fields of [`tdp_specimen::detection::Grips`].
#[derive(Serialize)]
pub struct Gripped {
    pub length: f64,
    pub gauge: [f64; 2],
    pub section: f64,
    pub axis: [f64; 3],
    pub across: [f64; 3],
    pub held: Vec<usize>,
    pub pulled: Vec<usize>,
    pub pin: usize,
    pub guide: usize,
    pub weights: Weights,
}

#[derive(Serialize)]
pub struct GrippedMesh {
    pub mesh: MeshArrays,
    pub gripped: Gripped,
    pub summary: String,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
}

/// At a load factor of 1.
#[derive(Clone, Serialize)]
pub struct DeckLoads {
    pub moves: Values,
    pub forces: Values,
    /// Each with the corners of its faces.
    pub pressures: Vec<(f64, Vec<Vec<usize>>)>,
    /// The rows that the components follow, if not the mesh's axes.
    pub frame: Option<[[f64; 3]; 3]>,
    pub machine_stiffness: Option<f64>,
}

/// The deck of a job, with its options and its folder, which is already open.
#[derive(Clone, Serialize)]
pub struct Deck {
    pub law: Kind,
    pub constants: Vec<f64>,
    pub mesh: MeshArrays,
    pub loads: DeckLoads,
    pub steps: Vec<Step>,
    pub folder: PathBuf,
    pub resumes: bool,
    pub events: bool,
    pub iterative: bool,
    pub fields_every: u32,
}
