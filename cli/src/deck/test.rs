//! The CalculiX deck of a tensile test.

use super::{Kind, Specimen};
use crate::files;
use crate::inp::syntax::{self, list, real};
use crate::material::MaterialOptions;
use crate::mesh::Mesh;
use crate::mesh::gauge::Gauge;
use crate::text::{positive, short};
use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use serde::Serialize;
use std::path::{Path, PathBuf};
use tdp::{Material, State};

/// CalculiX's status file prints the time, which counts increments, with six digits.
const MOST_INCREMENTS: f64 = 999_999.0;

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize)]
pub enum Control {
    Displacement,
    Force,
}

#[derive(clap::Args, Clone, Serialize)]
#[command(next_help_heading = "Loading")]
pub struct Loading {
    /// What the pulled end prescribes
    #[arg(long, value_enum, default_value = "displacement")]
    control: Control,
    /// Each increment's displacement over the length; under force control, its stress over E
    #[arg(long, default_value_t = 2e-6, value_parser = positive)]
    pub increment: f64,
    /// The last displacement over the length
    #[arg(long, visible_alias = "strain", default_value_t = 2e-3, value_parser = positive)]
    final_strain: f64,
    /// Under force control, the last gauge stress [default: the upper surface at p = --final-strain]
    #[arg(long, value_parser = positive)]
    final_stress: Option<f64>,
    /// Take this many first increments in one step [default: those that are surely elastic]
    #[arg(long, value_name = "N")]
    run_up: Option<usize>,
}

/// Everything that makes a deck.
#[derive(clap::Args, Clone, Serialize)]
pub struct Test {
    /// With --mesh, this only chooses the grips: the dogbone's are clamped, the others slide sideways
    #[arg(value_enum, default_value = "dogbone")]
    kind: Kind,
    #[command(flatten)]
    pub specimen: Specimen,
    #[command(flatten)]
    pub material: MaterialOptions,
    #[command(flatten)]
    pub loading: Loading,
}

pub struct Deck {
    pub name: String,
    text: String,
    mesh_text: String,
    pub elements: usize,
    pub increments: usize,
    pub warnings: Vec<String>,
}

impl Deck {
    /// Returns the main file.
    pub fn write(&self, folder: &Path) -> Result<PathBuf> {
        let path = folder.join(&self.name).with_extension("inp");
        files::create_folder(folder)?;
        files::write(&folder.join("mesh.inp"), &self.mesh_text)?;
        files::write(&path, &self.text)?;
        Ok(path)
    }
}

const CONTROLS: &str = "\
** A band takes a hundred iterations or more, and its residual grows on the way; a Newton cycle
** takes a few hundred. With the default limits CalculiX gives up at the first bursts.
*CONTROLS, PARAMETERS=TIME INCREMENTATION
2000, 2000, 2000, 2000, 2000, 2000
0.25, 0.5, 0.75, 0.85, , , 1.5
** The default tolerances, up to 2% of the mean force, are larger than most stress drops.
*CONTROLS, PARAMETERS=FIELD
1e-6, 1e-6, , , 1e-6
*NODE PRINT, NSET=PULLED, TOTALS=ONLY
RF
";

impl Test {
    pub fn deck(&self) -> Result<Deck> {
        let constants = self.material.constants()?;
        let material = Material::from_constants(&constants)?;
        let increments = self.increments(&material)?;
        let (mesh, size) = self.specimen.mesh(self.kind)?;
        let gauge = Gauge::new(&mesh, None)?;
        let (sets, grips, end_area) = self.grips(&mesh)?;
        let name = self
            .kind
            .to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default();

        let (young, strain_step) = (self.material.young, self.loading.increment);
        let (each, card, unit) = match self.loading.control {
            Control::Displacement => (
                strain_step * mesh.length(),
                "*BOUNDARY\nPULLED, 1, 1, {}\n".to_owned(),
                "moves the end by",
            ),
            Control::Force => {
                let faces =
                    (1..=6).filter(|face| sets.contains(&format!("ELSET=PULLED_P{face}\n")));
                let lines: String =
                    faces.map(|face| format!("PULLED_P{face}, P{face}, -{{}}\n")).collect();
                (
                    young * strain_step * gauge.section / end_area,
                    format!("*DLOAD\n{lines}"),
                    "adds an end traction of",
                )
            }
        };
        let [low, high] = mesh.bounds();
        let mut text = format!(
            "\
** A tensile test in time-discontinuous plasticity (Lamari et al.), written by `tdp deck`.
** Specimen: {} by {} by {}, with a gauge from x = {} to {} of section {}.
** Time counts the increments, and each {unit} {}.
**
** Run it with `tdp run {name}.inp`, or by hand in this folder, with libTDP.so on the loader's path:
**     LD_LIBRARY_PATH=/folder/of/libTDP ccx {name}
** The gauge stress is then the total force in {name}.dat over the section.
*HEADING
tdp {name}
*INCLUDE, INPUT=mesh.inp
**
** The name makes CalculiX open libTDP.so and call MISES in it.
*MATERIAL, NAME=@TDP_MISES
** E, nu, yield stress, H, dp_min, then any extensions
*USER MATERIAL, CONSTANTS={}
{}** State variable 1 is p, and 2 is the increment's dp.
*DEPVAR
16
*SOLID SECTION, ELSET=EALL, MATERIAL=@TDP_MISES
**
{grips}",
            short(high.x - low.x),
            short(high.y - low.y),
            short(high.z - low.z),
            short(gauge.range[0]),
            short(gauge.range[1]),
            short(gauge.section),
            short(each),
            constants.len(),
            syntax::constants(&constants),
        );
        let run_up =
            self.loading.run_up.unwrap_or_else(|| self.run_up(&material)).min(increments - 1);
        let steps = [
            (run_up, true, "Nothing bursts yet, so one step stands for many increments.", ""),
            (increments - 1, false, "The test. DIRECT keeps the increment fixed.", ""),
            (
                increments,
                false,
                "The last increment, with fields for the .frd file.",
                "*NODE FILE\nU\n*EL FILE\nS, SDV\n",
            ),
        ];
        let mut done = 0;
        for (end, at_once, comment, output) in steps {
            let Some(period) = end.checked_sub(done).filter(|&period| period > 0) else { continue };
            let (step, load) =
                (if at_once { period } else { 1 }, card.replace("{}", &real(each * end as f64)));
            let controls = if done == 0 { CONTROLS } else { "" };
            text += &format!(
                "**\n** {comment}\n*STEP, INC={}\n*STATIC, DIRECT\n{step}., {period}.\n{load}{controls}{output}*END STEP\n",
                period + 1
            );
            done = end;
        }
        let (mesh_text, warnings) = (crate::mesh::inp::write(&mesh) + &sets, self.warnings(size));
        Ok(Deck { name, text, mesh_text, elements: mesh.elements.len(), increments, warnings })
    }

    fn increments(&self, material: &Material) -> Result<usize> {
        let Loading { control, increment, final_strain, final_stress, .. } = self.loading;
        let span = if control == Control::Force {
            let hardens = material.surfaces(&State { p: 1.0, ..State::default() })[0]
                > self.material.yield_stress;
            ensure!(
                hardens,
                "under force control the material must harden, or its first burst never ends"
            );
            final_stress
                .unwrap_or(material.surfaces(&State { p: final_strain, ..State::default() })[1])
                / self.material.young
        } else {
            ensure!(final_stress.is_none(), "--final-stress is for --control force");
            final_strain
        };
        let count = (span / increment - 1e-9).ceil().max(1.0);
        ensure!(
            count <= MOST_INCREMENTS,
            "that makes {count} increments; the limit is {MOST_INCREMENTS}"
        );
        Ok(count as usize)
    }

    /// The increments that are surely elastic.
    fn run_up(&self, material: &Material) -> usize {
        // Generous bounds on the peak stress over E × the nominal strain.
        let concentration = match self.kind {
            _ if self.specimen.mesh.is_some() => 5.0,
            Kind::Bar => 1.1,
            Kind::Dogbone if self.specimen.has_the_papers_heads() => 1.6,
            Kind::Dogbone | Kind::Plate => 5.0,
        };
        let first_burst =
            material.surfaces(&State::default())[usize::from(material.field().is_none())];
        (first_burst / (concentration * self.material.young * self.loading.increment)) as usize
    }

    /// The sets at the two ends, the boundary conditions on them, and the pulled end's area.
    fn grips(&self, mesh: &Mesh) -> Result<(String, &'static str, f64)> {
        let [held, pulled] = mesh.ends();
        let set = |name: &str, nodes: &[usize]| {
            let mut ids: Vec<usize> = nodes.iter().map(|&node| mesh.node_ids[node]).collect();
            ids.sort_unstable();
            format!("*NSET, NSET={name}\n{}", list(ids.into_iter()))
        };
        let mut sets = set("HELD", &held) + &set("PULLED", &pulled);
        let mut faces = mesh.surface();
        faces.retain(|face| face.corners.iter().all(|node| pulled.binary_search(node).is_ok()));
        ensure!(
            held.len() >= 3 && !faces.is_empty(),
            "the mesh must lie along x, with a flat face at each end"
        );
        let area = faces.iter().map(|face| mesh.area(&face.corners).norm()).sum();
        for face in (0..6).filter(|_| self.loading.control == Control::Force) {
            let ids: Vec<usize> = faces
                .iter()
                .filter(|found| found.number == face)
                .map(|found| mesh.elements[found.element].id)
                .collect();
            if !ids.is_empty() {
                sets += &format!("*ELSET, ELSET=PULLED_P{}\n{}", face + 1, list(ids.into_iter()));
            }
        }
        if self.kind == Kind::Dogbone {
            return Ok((
                sets,
                "** Both ends are clamped.\n*BOUNDARY\nHELD, 1, 3\nPULLED, 2, 3\n",
                area,
            ));
        }
        // Two nodes at one height stop the rigid motions and leave the contraction free.
        let mut by_height = held.clone();
        by_height.sort_by(|&a, &b| mesh.points[a].z.total_cmp(&mesh.points[b].z));
        let tolerance = 1e-8 * mesh.length();
        let y = |node: usize| mesh.points[node].y;
        // Of equals, the last by number.
        let ends = |level: &[usize]| {
            let along = |sign: f64| {
                let order =
                    |a: &usize, b: &usize| (sign * y(*a)).total_cmp(&(sign * y(*b))).then(a.cmp(b));
                level.iter().copied().max_by(order)
            };
            Some([along(-1.0)?, along(1.0)?])
        };
        let apart = |[a, b]: &[usize; 2]| y(*b) - y(*a);
        let pair = by_height
            .chunk_by(|&a, &b| mesh.points[b].z - mesh.points[a].z < tolerance)
            .filter_map(ends)
            .filter(|pair| apart(pair) > 0.0)
            .max_by(|a, b| apart(a).total_cmp(&apart(b)).then(a.cmp(b)));
        let [pin, guide] = pair
            .context("the held end has no two nodes at one z; use the dogbone's clamped grips")?;
        sets += &(set("PIN", &[pin]) + &set("GUIDE", &[guide]));
        Ok((
            sets,
            "** The ends are free to contract.\n*BOUNDARY\nHELD, 1, 1\nPIN, 2, 3\nGUIDE, 3, 3\n",
            area,
        ))
    }

    /// The paper's criteria, from its sections 4.1, 4.2 and 5.1.
    fn warnings(&self, size: f64) -> Vec<String> {
        if self.material.threshold == 0.0 {
            return Vec::new();
        }
        let homogeneous = self.kind == Kind::Bar && self.specimen.mesh.is_none();
        let percent =
            crate::text::round(100.0 * self.loading.increment / self.material.threshold, 6);
        let increment =
            format!("the increment is {}% of dp_min, which is too coarse", short(percent));
        let aligned = self.specimen.angle.is_some_and(|angle| angle < 57.0);
        [
            (percent > 5.0, format!("{increment}: serrations need under 5%")),
            (percent > 1.0 && percent <= 5.0 && !homogeneous, format!("{increment} for the power law of small drops: that needs 1%")),
            (size > 0.005 && !homogeneous, format!("the mesh, at h/L = {}%, is too coarse for converged statistics: they need 0.5%", short(100.0 * size))),
            (aligned && !homogeneous, "hexahedra at 45° to 55° line up with the bands, which alters their statistics".into()),
        ]
        .into_iter()
        .filter_map(|(applies, text)| applies.then_some(text))
        .collect()
    }
}
