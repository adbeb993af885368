//! The CalculiX deck of a tensile test.

use super::geometry::Quads;
use super::grains::Texture;
use super::grips::{Cards, Ends};
use super::loading::{Control, Loading};
use super::options::{Geometry, Shape};
use super::solid::{Body, Solid};
use super::{geometry, gmsh};
use crate::crystal::grains::Grains;
use crate::detection::{Layout, Overrides, Setup, grip};
use crate::material::MaterialOptions;
use crate::mesh::import::{self, Imported};
use crate::mesh::{self, Mesh};
use serde::Serialize;
use std::path::PathBuf;
use tdp_base::folder::{Destination, Plan, Work};
use tdp_base::text::short;
use tdp_base::{Choice, Context, Observer, Result, check, ensure};

const MESH: &str = "mesh.inp";
/// A machine this many times as stiff as its specimen changes nothing but CalculiX's rounding.
const AS_RIGID: f64 = 1e5;

/// Everything that makes a deck. The default is the paper's dogbone.
// `sweep.json` stores it under these names, and a sweep resumes only if they stay.
#[derive(Clone, Serialize)]
pub struct Test {
    /// With a mesh of your own, this only chooses the grips.
    #[serde(rename = "kind")]
    pub shape: Shape,
    #[serde(rename = "specimen")]
    pub geometry: Geometry,
    pub material: MaterialOptions,
    #[serde(flatten)]
    pub texture: Texture,
    pub loading: Loading,
}

impl Default for Test {
    fn default() -> Self {
        let (geometry, material, texture, loading) = Default::default();
        Self { shape: Shape::Dogbone, geometry, material, texture, loading }
    }
}

pub struct Deck {
    pub name: String,
    text: String,
    pub mesh: Mesh,
    sets: String,
    pub grains: Option<Grains>,
    pub setup: Setup,
    pub length: f64,
    /// The specimen's, as of a bar whose section varies.
    pub stiffness: f64,
    /// The files that it was made from.
    inputs: Vec<PathBuf>,
    pub increments: usize,
    pub warnings: Vec<String>,
}

impl Deck {
    pub fn plan(&self) -> Plan {
        Plan::new(Work::Deck, [format!("{}.inp", self.name), MESH.into()], &self.inputs)
    }

    /// Returns the main file. The default folder has the deck's name.
    pub fn write(&self, destination: &Destination, observer: &Observer) -> Result<PathBuf> {
        let mut folder = destination.claim(self.name.as_ref(), &self.plan(), observer)?;
        folder.clear()?;
        self.files().iter().try_for_each(|(name, text)| folder.write(name, text))?;
        Ok(folder.path().join(format!("{}.inp", self.name)))
    }

    pub fn files(&self) -> [(String, String); 2] {
        let mesh = mesh::inp::write(&self.mesh) + &self.sets;
        [(MESH.into(), mesh), (format!("{}.inp", self.name), self.text.clone())]
    }
}

impl Test {
    fn check(&self) -> Result<()> {
        let (Texture { grains, .. }, crystal) = (&self.texture, &self.material.crystal);
        check::positive(&[("grains", grains.map(f64::from))])?;
        let oriented =
            [("direction", crystal.direction.is_some()), ("angles", crystal.angles.is_some())];
        check::apart(("grains", grains.is_some()), &oriented)?;
        Overrides { axis: self.geometry.axis, ..Overrides::default() }.check()?;
        self.geometry.check().and(self.loading.check())
    }

    /// With the h/L that was asked for, if it is not the user's own.
    fn mesh(&self, observer: &Observer) -> Result<(Imported, Option<f64>)> {
        if let Some(path) = &self.geometry.mesh {
            let mut imported = import::read(path)?;
            imported.mesh.orient().with_context(|| path.display().to_string())?;
            return Ok((imported, None));
        }
        let generate = |quads| -> Result<(Mesh, f64)> {
            let (script, size) = geometry::script(&self.geometry, self.shape, quads)?;
            Ok((mesh::inp::read(&gmsh::generate(&script, observer)?)?, size))
        };
        // FEniCSx takes only one kind of element.
        let is_pure = |mesh: &Mesh| mesh.elements.windows(2).all(|two| two[0].kind == two[1].kind);
        let (mut mesh, size) = generate(Quads::Paired)?;
        if !is_pure(&mesh) {
            let halved = generate(Quads::FromHalfTheOutline).ok().filter(|own| is_pure(&own.0));
            mesh = halved.map_or_else(|| generate(Quads::Subdivided), Ok)?.0;
        }
        mesh.orient()?;
        Ok((
            Imported { mesh, files: Vec::new(), warnings: Vec::new(), orientations: None },
            Some(size),
        ))
    }

    /// With a lattice, if the specimen or its grains imply one, and the loading's defaults for its law.
    pub fn completed(&self) -> Self {
        let mut test = self.clone();
        if self.shape.is_crystalline() || self.texture.grains.is_some() {
            test.material.crystal.turn_on();
        }
        let (law, loading) = (test.material.kind(), &mut test.loading);
        loading.control.get_or_insert(Control::Displacement);
        loading.increment = Some(loading.increment(law));
        loading.final_strain = Some(loading.final_strain(law));
        test
    }

    fn ends(&self) -> Ends {
        match self.shape {
            Shape::Pillar => Ends::OnABase,
            // Another's polycrystal is a piece of the material, and has no heads.
            Shape::Polycrystal if self.geometry.mesh.is_some() => Ends::Sliding,
            shape if shape.is_dogbone() => Ends::Clamped,
            _ => Ends::Sliding,
        }
    }

    /// Meshes the specimen, and writes nothing yet. The observer may stop Gmsh.
    pub fn deck(&self, observer: &Observer) -> Result<Deck> {
        self.check()?;
        let material = self.completed().material;
        material.constants()?;
        ensure!(
            self.texture.seed.is_none() || !material.kind().is_mises(),
            "--seed is for --grains"
        );
        let (Imported { mesh, files, mut warnings, orientations }, size) = self.mesh(observer)?;
        let axis = self.geometry.axis.or(size.map(|_| [1.0, 0.0, 0.0]));
        let specimen = grip(&mesh, &Overrides { axis, ..Overrides::default() })?;
        let (layout, traction) = (&specimen.layout, self.loading.is_by_force());
        let is_polycrystal = self.shape == Shape::Polycrystal;
        let body =
            Body { mesh: &mesh, frame: &layout.frame, orientations, is_the_users: size.is_none() };
        let solid = Solid::new(&material, &self.texture, is_polycrystal, body)?;
        let increments = self.loading.legs(&solid)?.last().map_or(0, |leg| leg.0);
        let stiffness = solid.young * layout.least_and_effective_sections()[1] / layout.length;
        let asked = self.loading.machine_stiffness;
        let machine_stiffness = asked.filter(|own| *own < AS_RIGID * stiffness);
        warnings.extend((machine_stiffness != asked).then(|| {
            format!("the machine is over {AS_RIGID} times as stiff as the specimen, and is taken as rigid")
        }));
        let cards =
            Cards { grips: &specimen.grips, ends: self.ends(), traction, machine_stiffness };
        // That stiffness is a little too high, and so the specimen's share of the travel too low.
        let share = machine_stiffness.map_or(1.0, |own| own / (own + 0.8 * stiffness));
        let (name, increment) = (self.shape.name().to_owned(), self.loading.increment(solid.kind));

        let (each, unit) = if traction {
            let force = solid.young * increment * layout.section;
            (force / specimen.end_area, "adds an end traction of")
        } else {
            let moved = machine_stiffness.map_or("moves the end by", |_| "moves the crosshead by");
            (increment * layout.length, moved)
        };
        let each =
            if self.loading.compression || self.shape == Shape::Pillar { -each } else { each };
        let load = |increments: f64| cards.load(each * increments);
        let steps = self.loading.steps(&solid, share * self.concentration(layout), load)?;
        let setup = layout.setup();
        let [from, to] = setup.gauge_ends().unwrap_or_default();
        let text = format!(
            "\
** A tensile test in time-discontinuous plasticity (Lamari et al.), written by `tdp deck`.
** Specimen: {}, with a gauge from {} = {from} to {to} of section {}.
** Time counts the increments, and each {unit} {}.
**
** Run it with `tdp run {name}.inp`, or by hand in this folder, with libTDP.so on the loader's path:
**     LD_LIBRARY_PATH=/folder/of/libTDP ccx {name}
** The gauge stress is then the total force in {name}.dat over the section.
*HEADING
tdp {name}
*INCLUDE, INPUT=mesh.inp
**
{}**
{}{steps}",
            specimen.sizes.map(short).join(" by "),
            layout.frame.coordinates()[0],
            short(layout.section),
            short(each),
            solid.cards()?,
            cards.supports(&mesh),
        );
        warnings.extend(specimen.loose.iter().chain(&specimen.warnings).cloned());
        warnings.extend(self.warnings(
            increment,
            solid.law()?.threshold(),
            size.or(layout.mesh_size).unwrap_or(0.0),
        ));
        warnings.extend(solid.warnings);
        let sets = cards.sets(&mesh)
            + &solid.grains.as_ref().map_or(String::new(), |grains| grains.cards(&mesh));
        let length = layout.length;
        Ok(Deck {
            name,
            text,
            mesh,
            sets,
            grains: solid.grains.map(|own| own.0),
            setup,
            length,
            stiffness,
            inputs: files,
            increments,
            warnings,
        })
    }

    /// A generous bound on the peak stress over E × the nominal strain: that of the least section,
    /// times the concentration at its edge.
    fn concentration(&self, layout: &Layout) -> f64 {
        let [least, effective] = layout.least_and_effective_sections();
        let carried = if self.loading.is_by_force() { layout.section } else { effective };
        let (at_the_edge, at_least) = match self.shape {
            _ if self.geometry.mesh.is_some() => (5.0, 5.0),
            Shape::Bar => (1.0, 1.1),
            Shape::Plate => (3.5, 5.0),
            Shape::Pillar => (2.0, 2.0),
            _ if self.geometry.has_the_papers_heads() => (1.35, 1.6),
            _ => (5.0, 5.0),
        };
        (at_the_edge * carried / least).max(at_least)
    }

    /// The paper's criteria, from its sections 4.1, 4.2 and 5.1.
    fn warnings(&self, increment: f64, threshold: f64, size: f64) -> Vec<String> {
        if threshold == 0.0 {
            return Vec::new();
        }
        let homogeneous = self.shape == Shape::Bar
            && self.geometry.mesh.is_none()
            && self.texture.grains.is_none();
        let percent = tdp_base::text::round(100.0 * increment / threshold, 6);
        let increment =
            format!("the increment is {}% of dp_min, which is too coarse", short(percent));
        let aligned = self.geometry.angle.is_some_and(|angle| angle < 57.0);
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
