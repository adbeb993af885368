//! The material's flags.

use crate::crystal::schmid;
use crate::law::{Kind, Law};
use crate::text::finite;
use anyhow::{Result, ensure};
use serde::{Serialize, Serializer};
use serde_json::json;
use tdp::{Extension, Lattice, bunge_angles};

/// E, ν, σy, H and Δp_min
const PAPER: [f64; 5] = [200e3, 0.3, 100.0, 10e3, 2e-4];
const COPPER: [f64; 3] = [168_400.0, 121_400.0, 75_400.0];

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Material")]
pub struct MaterialOptions {
    /// Young's modulus E [default: 200000]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    young: Option<f64>,
    /// Poisson's ratio [default: 0.3]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    pub poisson: Option<f64>,
    /// The initial yield stress [default: 100]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    yield_stress: Option<f64>,
    /// The hardening modulus H, or a crystal's h [default: 10000; crystal 2000]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    pub hardening: Option<f64>,
    /// The least burst, dp_min, or a crystal's least slip; 0 is classical plasticity [default: 2e-4; crystal 4e-4]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    pub threshold: Option<f64>,
    /// Further constants, such as 1,80,50 for Voce hardening with Q 80 and b 50
    #[arg(long, value_delimiter = ',', value_parser = finite, value_name = "CODE,…")]
    extension: Vec<f64>,
    /// An Armstrong–Frederick back stress; up to four may be given
    #[arg(long, value_parser = numbers::<2>, value_name = "C,GAMMA")]
    back_stress: Vec<[f64; 2]>,
    /// The law holds in the logarithmic strain, as with --extension 31
    #[arg(long)]
    large_strain: bool,
    #[command(flatten)]
    pub crystal: CrystalOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum, Serialize)]
enum Systems {
    /// {111}<110>
    Fcc,
    /// {110}<111>
    Bcc,
    /// Those, and {112}<111>
    Bcc112,
}

/// Any of these makes the material a crystal.
#[derive(clap::Args, Clone, Default, PartialEq, Serialize)]
#[command(next_help_heading = "Crystal")]
pub struct CrystalOptions {
    /// The slip systems. This or any flag here makes the material a crystal [default: fcc]
    #[arg(long, visible_alias = "crystal", value_enum, ignore_case = true, num_args = 0..=1, default_missing_value = "fcc")]
    lattice: Option<Systems>,
    /// The elastic constants [default: copper's, 168400,121400,75400]
    #[arg(long, value_parser = numbers::<3>, value_name = "C11,C12,C44")]
    cubic: Option<[f64; 3]>,
    /// The critical resolved shear stress [default: 40]
    #[arg(long, value_parser = finite, allow_hyphen_values = true, value_name = "TAU")]
    critical_stress: Option<f64>,
    /// The latent hardening over the self hardening [default: 1]
    #[arg(long, value_parser = finite, allow_hyphen_values = true, value_name = "Q")]
    latent: Option<f64>,
    /// The crystal's direction along the load [default: 1,2,3]
    #[arg(long, value_parser = numbers::<3>, allow_hyphen_values = true, value_name = "U,V,W")]
    direction: Option<[f64; 3]>,
    /// Instead, its Bunge angles in the model's axes, in degrees
    #[arg(long, value_parser = numbers::<3>, allow_hyphen_values = true, value_name = "PHI1,PHI,PHI2", conflicts_with = "direction")]
    pub angles: Option<[f64; 3]>,
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values: Vec<f64> = text.split(',').map(finite).collect::<Result<_, _>>()?;
    let count = if N == 2 { "two" } else { "three" };
    values.try_into().map_err(|_| format!("it must be {count} numbers, with commas between"))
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
        Law::new(self.kind(), &constants)?;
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
        let direction = own.direction.unwrap_or([1.0, 2.0, 3.0]);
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
