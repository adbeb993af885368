//! Small decks, and what CalculiX prints for them.

use crate::support::*;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

static CCX: LazyLock<PathBuf> = LazyLock::new(|| match std::env::var("CCX") {
    Ok(named) if named.contains('/') => std::path::absolute(named).unwrap(),
    Ok(named) if !named.is_empty() => named.into(),
    _ => String::from_utf8(
        succeed(&mut Command::new(root().join("cli/scripts/build-ccx.sh"))).stdout,
    )
    .unwrap()
    .trim()
    .into(),
});

pub const NATIVE: &str = "@TDP_MISES";
pub const ABAQUS: &str = "@ABAQUS_TDP";
pub const CONTROLS: &str = "*CONTROLS, PARAMETERS=TIME INCREMENTATION\n600, 600, 600, 600, 600, 600\n,\n\
    *CONTROLS, PARAMETERS=FIELD\n1e-8, 1e-8, , , 1e-8\n";
pub const PRINT: &str = "*EL PRINT, ELSET=EALL\nS, PEEQ\n*END STEP\n";

pub fn material(name: &str, constants: &[f64]) -> String {
    let cells: Vec<String> =
        constants.iter().chain(&[0.0]).map(|value| format!("{value:e}")).collect();
    let lines: String = cells.chunks(8).map(|line| line.join(", ") + "\n").collect();
    // Without a *PLASTIC somewhere, CalculiX would not print state variable 1 as PEEQ.
    let unused = format!(
        "*MATERIAL, NAME=UNUSED{}\n*ELASTIC\n1, 0\n*PLASTIC\n1, 0\n",
        name.replace('@', "_")
    );
    format!(
        "{unused}*MATERIAL, NAME={name}\n*USER MATERIAL, CONSTANTS={}\n{lines}*DEPVAR\n{}\n",
        constants.len(),
        tdp::Material::from_constants(constants)
            .map_or(16, |material| material.state_size().max(16))
    )
}

/// A row of `count` unit cells along x, with the sets EALL, NALL, X0, X1, Y0 and Z0.
pub fn row(kind: &str, count: usize) -> String {
    let cube =
        [[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [0, 0, 2], [2, 0, 2], [2, 2, 2], [0, 2, 2]];
    let tetrahedra: &[&[usize]] =
        &[&[0, 1, 2, 6], &[0, 2, 3, 6], &[0, 3, 7, 6], &[0, 7, 4, 6], &[0, 4, 5, 6], &[0, 5, 1, 6]];
    let ring = [[0, 1], [1, 2], [2, 3], [3, 0]];
    let brick_edges =
        [ring, ring.map(|edge| edge.map(|i| i + 4)), [0, 1, 2, 3].map(|i| [i, i + 4])].concat();
    let (cells, edges): (&[&[usize]], &[[usize; 2]]) = match kind {
        "C3D4" => (tetrahedra, &[]),
        "C3D10" => (tetrahedra, &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]),
        "C3D8" => (&[&[0, 1, 2, 3, 4, 5, 6, 7]], &[]),
        "C3D20" | "C3D20R" => (&[&[0, 1, 2, 3, 4, 5, 6, 7]], &brick_edges),
        _ => (&[&[0, 1, 2, 3]], if kind.contains('8') { &ring } else { &[] }),
    };
    let (mut nodes, mut elements) = (Vec::<[usize; 3]>::new(), String::new());
    for (index, (place, cell)) in
        (0..count).flat_map(|place| cells.iter().map(move |cell| (place, cell))).enumerate()
    {
        let corners: Vec<[usize; 3]> =
            cell.iter().map(|&i| [cube[i][0] + 2 * place, cube[i][1], cube[i][2]]).collect();
        let middles = edges
            .iter()
            .map(|&[a, b]| [0, 1, 2].map(|axis| (corners[a][axis] + corners[b][axis]) / 2));
        elements += &(index + 1).to_string();
        for (k, node) in corners.iter().copied().chain(middles).enumerate() {
            if !nodes.contains(&node) {
                nodes.push(node);
            }
            elements += &format!(
                ",{}{}",
                if k == 15 { "\n" } else { "" },
                nodes.iter().position(|known| *known == node).unwrap() + 1
            );
        }
        elements += "\n";
    }
    // An axisymmetric row must stand off the axis.
    let offset = f64::from(kind.starts_with("CAX"));
    let mut text = String::from("*NODE, NSET=NALL\n");
    for (id, [x, y, z]) in (1..).zip(nodes.iter().map(|node| node.map(|twice| twice as f64 / 2.0)))
    {
        text += &format!("{id}, {}, {y}, {z}\n", x + offset);
    }
    for (name, axis, at) in [("X0", 0, 0), ("X1", 0, 2 * count), ("Y0", 1, 0), ("Z0", 2, 0)] {
        text += &format!("*NSET, NSET={name}\n");
        (1..)
            .zip(&nodes)
            .filter(|(_, node)| node[axis] == at)
            .for_each(|(id, _)| text += &format!("{id}\n"));
    }
    text + &format!("*ELEMENT, TYPE={kind}, ELSET=EALL\n{elements}")
}

pub struct Job {
    pub folder: tempfile::TempDir,
    pub log: String,
}

impl Job {
    pub fn attempt(deck: &str, restart: Option<&Job>) -> Self {
        let folder = scratch();
        fs::write(folder.path().join("job.inp"), deck).unwrap();
        if let Some(earlier) = restart {
            fs::copy(earlier.folder.path().join("job.rout"), folder.path().join("job.rin"))
                .unwrap();
        }
        let output = Command::new(&*CCX)
            .arg("job")
            .current_dir(&folder)
            .env("LD_LIBRARY_PATH", ".")
            .env("OMP_NUM_THREADS", "1")
            .output()
            .unwrap();
        Self {
            folder,
            log: String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
        }
    }

    pub fn run(deck: &str) -> Self {
        let job = Self::attempt(deck, None);
        let tail: Vec<&str> = job.log.lines().rev().take(25).collect();
        assert!(
            job.log.contains("Job finished") && !job.log.contains("*ERROR"),
            "{deck}\n{tail:#?}"
        );
        job
    }

    pub fn file(&self, extension: &str) -> String {
        fs::read_to_string(self.folder.path().join("job").with_extension(extension)).unwrap()
    }

    /// For each increment, the values at each integration point in the blocks with this title.
    pub fn frames(&self, title: &str) -> Vec<Vec<Vec<f64>>> {
        let (mut frames, mut wanted) = (Vec::<Vec<Vec<f64>>>::new(), false);
        for line in self.file("dat").lines().map(str::trim).filter(|line| !line.is_empty()) {
            if line.starts_with(char::is_alphabetic) {
                wanted = line.starts_with(title);
                frames.extend(wanted.then(Vec::new));
            } else if wanted {
                let numbers = line.split_whitespace().skip(2).filter(|cell| cell.contains('.'));
                // What does not parse has a three-digit negative exponent.
                frames
                    .last_mut()
                    .unwrap()
                    .push(numbers.map(|cell| cell.parse().unwrap_or(0.0)).collect());
            }
        }
        assert!(!frames.is_empty(), "no {title}");
        frames
    }

    pub fn all(&self, title: &str) -> Vec<f64> {
        self.frames(title).concat().concat()
    }

    /// σxx or p at one integration point, through time.
    pub fn history(&self, title: &str, point: usize) -> Vec<f64> {
        self.frames(title).iter().map(|frame| frame[point][0]).collect()
    }
}
