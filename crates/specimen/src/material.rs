//! The material's options, and the constants that they give.

use crate::crystal::schmid;
use crate::law::Kind;
use serde::{Serialize, Serializer};
use serde_json::json;
use tdp::{Extension, Lattice, bunge_angles};
use tdp_base::{Result, check, ensure};

/// E, ν, σy, H and Δp_min
const PAPER: [f64; 5] = [200e3, 0.3, 100.0, 10e3, 2e-4];
const COPPER: [f64; 3] = [168_400.0, 121_400.0, 75_400.0];

#[derive(Clone, Default)]
pub struct MaterialOptions {
    /// Young's modulus E. By default: 200000
    pub young: Option<f64>,
    /// Poisson's ratio. By default: 0.3
    pub poisson: Option<f64>,
    /// The initial yield stress. By default: 100
    pub yield_stress: Option<f64>,
    /// The hardening modulus H, or a crystal's h. By default: 10000; crystal 2000
    pub hardening: Option<f64>,
    /// The least burst, dp_min, or a crystal's least slip; 0 is classical plasticity. By default: 2e-4; crystal 4e-4
    pub threshold: Option<f64>,
    /// Further constants, such as 1,80,50 for Voce hardening with Q 80 and b 50
    pub extension: Vec<f64>,
    /// An Armstrong–Frederick back stress; up to four may be given
    pub back_stress: Vec<[f64; 2]>,
    /// The law holds in the logarithmic strain, as with --extension 31
    pub large_strain: bool,
    pub crystal: CrystalOptions,
}

tdp_base::choices! {
    #[derive(Serialize)]
    pub enum Systems {
        /// {111}<110>
        Fcc = "fcc",
        /// {110}<111>
        Bcc = "bcc",
        /// Those, and {112}<111>
        Bcc112 = "bcc112",
    }
}

/// Any of these makes the material a crystal.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct CrystalOptions {
    /// The slip systems. By default: fcc
    pub lattice: Option<Systems>,
    /// The elastic constants. By default: copper's, 168400,121400,75400
    pub cubic: Option<[f64; 3]>,
    /// The critical resolved shear stress. By default: 40
    pub critical_stress: Option<f64>,
    /// The latent hardening over the self hardening. By default: 1
    pub latent: Option<f64>,
    /// The crystal's direction along the load. By default: 1,2,3
    pub direction: Option<[f64; 3]>,
    /// Instead, its Bunge angles in the model's axes, in degrees
    pub angles: Option<[f64; 3]>,
}

impl CrystalOptions {
    pub fn turn_on(&mut self) {
        self.lattice.get_or_insert(Systems::Fcc);
    }

    pub fn is_oriented(&self) -> bool {
        self.direction.or(self.angles).is_some()
    }
}

impl MaterialOptions {
    pub fn kind(&self) -> Kind {
        if self.crystal == CrystalOptions::default() { Kind::Mises } else { Kind::Crystal }
    }

    /// The constants of a deck, checked. A crystal has its `direction` along x.
    pub fn constants(&self) -> Result<Vec<f64>> {
        let first =
            if self.kind().is_mises() { self.first_five().to_vec() } else { self.first_eleven()? };
        let mut constants = [&first[..], &self.extension].concat();
        if !self.back_stress.is_empty() {
            constants
                .extend([f64::from(Extension::BackStresses as u8), self.back_stress.len() as f64]);
            constants.extend(self.back_stress.as_flattened());
        }
        constants
            .extend(self.large_strain.then_some(f64::from(Extension::LogarithmicStrain as u8)));
        self.kind().with(&constants)?;
        Ok(constants)
    }

    fn first_five(&self) -> [f64; 5] {
        let given = [self.young, self.poisson, self.yield_stress, self.hardening, self.threshold];
        std::array::from_fn(|i| given[i].unwrap_or(PAPER[i]))
    }

    fn first_eleven(&self) -> Result<Vec<f64>> {
        let own = &self.crystal;
        ensure!(
            self.young.or(self.poisson).or(self.yield_stress).is_none(),
            "a crystal has --cubic and --critical-stress, and no --young, --poisson or --yield-stress"
        );
        ensure!(
            self.back_stress.is_empty() && !self.large_strain,
            "a crystal has no back stress and no large strain"
        );
        let lattice = match own.lattice {
            Some(Systems::Fcc) | None => Lattice::Fcc,
            Some(Systems::Bcc) => Lattice::Bcc,
            Some(Systems::Bcc112) => Lattice::BccWith112,
        };
        check::apart(("angles", own.angles.is_some()), &[("direction", own.direction.is_some())])?;
        let direction = own.direction.unwrap_or([1.0, 2.0, 3.0]);
        check::finite(&direction.map(|part| ("direction", Some(part))))?;
        let largest = direction.iter().fold(0.0, |most, part| part.abs().max(most));
        ensure!(largest > 0.0, "--direction is 0,0,0, which is no direction");
        let along = || bunge_angles(&schmid::along(direction.map(|part| part / largest), lattice));
        let slip = [
            own.critical_stress.unwrap_or(40.0),
            self.hardening.unwrap_or(2000.0),
            own.latent.unwrap_or(1.0),
            self.threshold.unwrap_or(4e-4),
            f64::from(lattice as u8),
        ];
        Ok([&own.cubic.unwrap_or(COPPER)[..], &slip, &own.angles.unwrap_or_else(along)].concat())
    }
}

/// As a sweep stores them, to know its folder again.
impl Serialize for MaterialOptions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut all = json!({ "extension": self.extension });
        if self.kind().is_mises() {
            let names = ["young", "poisson", "yield_stress", "hardening", "threshold"];
            names
                .into_iter()
                .zip(self.first_five())
                .for_each(|(name, value)| all[name] = json!(value));
        } else {
            all["crystal"] = json!([self.crystal, self.hardening, self.threshold]);
        }
        if !self.back_stress.is_empty() {
            all["back_stress"] = json!(self.back_stress);
        }
        if self.large_strain {
            all["large_strain"] = json!(true);
        }
        all.serialize(serializer)
    }
}
