//! What a specimen is made of, and what its loading must know of that.

use super::grains::{Polycrystal, Texture, USUAL_GRAINS};
use crate::crystal::grains::Axes;
use crate::crystal::schmid;
use crate::detection::Frame;
use crate::inp::syntax;
use crate::law::Kind;
use crate::material::MaterialOptions;
use crate::mesh::Mesh;
use crate::mesh::import::Orientations;
use tdp::AnyLaw;
use tdp::{State, bunge_angles};
use tdp_base::sample::{mean, range};
use tdp_base::{Context, Error, Result, ensure};

pub struct Solid {
    pub kind: Kind,
    constants: Vec<f64>,
    pub grains: Option<Polycrystal>,
    /// Along the axis; of grains, in series.
    pub young: f64,
    pub warnings: Vec<String>,
}

pub struct Body<'a> {
    pub mesh: &'a Mesh,
    pub frame: &'a Frame,
    /// Those in the mesh's file.
    pub orientations: Option<Orientations>,
    pub is_the_users: bool,
}

impl Solid {
    /// `has_grains` is whether it is a polycrystal even with no flag that says so.
    pub fn new(
        material: &MaterialOptions,
        texture: &Texture,
        has_grains: bool,
        Body { mesh, frame, orientations: given, is_the_users }: Body,
    ) -> Result<Self> {
        let (kind, mut warnings) = (material.kind(), Vec::new());
        let mut constants = material.constants()?;
        let Some(crystal) = kind.with(&constants)?.crystal() else {
            warnings.extend(given.map(|_| {
                "the mesh has orientations, which only a crystal takes (--lattice)".into()
            }));
            return Ok(Self { kind, young: constants[0], constants, grains: None, warnings });
        };
        let (lattice, is_single) = (crystal.parameters().lattice, material.crystal.is_oriented());
        ensure!(
            !(has_grains && is_single),
            "--direction and --angles are for a single crystal, as in `tdp deck crystal`"
        );
        let is_overruled = is_single || texture.grains.is_some();
        warnings.extend(
            (given.is_some() && is_overruled)
                .then(|| "the flags overrule the mesh's own orientations".into()),
        );
        if has_grains && is_the_users && given.is_none() && texture.grains.is_none() {
            warnings.push(format!(
                "the mesh has no orientations, so it gets {USUAL_GRAINS} random Voronoi grains, whatever its own sets. Neper writes them to a .msh that it meshes from a .tess"
            ));
        }
        let count = texture.grains.or(has_grains.then_some(USUAL_GRAINS));
        let given = given.filter(|_| !is_overruled);
        ensure!(
            texture.seed.is_none() || given.is_none() && count.is_some(),
            "--seed is for --grains"
        );
        let grains = match (given, count) {
            (Some(given), _) => Some(
                Polycrystal::imported(given, lattice)
                    .context("the mesh's orientations cannot be used")?,
            ),
            (None, Some(count)) => Some(Polycrystal::seeded(mesh, lattice, count, texture.seed)?),
            (None, None) => None,
        };
        // The constants have --direction along x, and the specimen may lie otherwise.
        if grains.is_some() {
            constants[8..11].fill(0.0);
        } else if material.crystal.angles.is_none() {
            let axes = tdp::bunge_axes(crystal.parameters().angles) * frame.rotation();
            constants[8..11].copy_from_slice(&bunge_angles(&axes));
        }
        warnings.extend(grains.iter().filter_map(Polycrystal::warning));

        let crystal = tdp::Crystal::from_constants(&constants).map_err(Error::of)?;
        let frames = grains.as_ref().map_or(vec![Axes::identity()], |own| {
            own.0.all.iter().map(|grain| grain.axes).collect()
        });
        let compliance = |axes| {
            schmid::young(&schmid::stiffness(&crystal, &(axes * frame.rotation().transpose())))
                .recip()
        };
        let young = mean(&Vec::from_iter(frames.into_iter().map(compliance))).recip();
        Ok(Self { kind, constants, grains, young, warnings })
    }

    pub fn law(&self) -> Result<AnyLaw<'_>> {
        self.kind.with(&self.constants)
    }

    /// The stress of a bar under which nothing can burst.
    pub fn safe_stress(&self) -> Result<f64> {
        Ok(match self.law()? {
            AnyLaw::Mises(material) => {
                material.surfaces(&State::default())[usize::from(material.field().is_none())]
            }
            // Anisotropy concentrates stress, by no more than the ratio of its two shear moduli.
            law @ AnyLaw::Crystal(crystal) => {
                let [c11, c12, c44] = crystal.parameters().moduli;
                let [soft, stiff] = range([c11 - c12, 2.0 * c44]);
                law.yield_stress() * soft / stiff
            }
        })
    }

    pub fn cards(&self) -> Result<String> {
        let (symbol, names, state) = match self.kind {
            Kind::Mises => {
                ("MISES", "E, nu, yield stress, H, dp_min", "p, and 2 is the increment's dp")
            }
            Kind::Crystal => (
                "CRYSTAL",
                "C11, C12, C44, tau_c, h, q, dgamma_min, the lattice, three Bunge angles",
                "the summed slip, 2 is the increment's, and from 17 on is each system's",
            ),
        };
        Ok(format!(
            "\
** The name makes CalculiX open libTDP.so and call {symbol} in it.
*MATERIAL, NAME={name}
** {names}, then any extensions
*USER MATERIAL, CONSTANTS={}
{}** State variable 1 is {state}.
*DEPVAR
{}
*SOLID SECTION, ELSET=EALL, MATERIAL={name}{}
",
            self.constants.len(),
            syntax::constants(&self.constants),
            self.law()?.state_size().max(16),
            if self.grains.is_some() { ", ORIENTATION=GRAINS" } else { "" },
            name = self.kind.name(),
        ))
    }
}
