//! The material's constants.

use super::values::{choice, finite, numbers};
use tdp_specimen::material::{CrystalOptions, MaterialOptions, Systems};

#[derive(clap::Args)]
#[command(next_help_heading = "Material")]
pub struct MaterialFlags {
    /// Young's modulus E [default: 200000]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    young: Option<f64>,
    /// Poisson's ratio [default: 0.3]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    poisson: Option<f64>,
    /// The initial yield stress [default: 100]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    yield_stress: Option<f64>,
    /// The hardening modulus H, or a crystal's h [default: 10000; crystal 2000]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    hardening: Option<f64>,
    /// The least burst, dp_min, or a crystal's least slip; 0 is classical plasticity [default: 2e-4; crystal 4e-4]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    threshold: Option<f64>,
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
    crystal: CrystalFlags,
}

impl From<MaterialFlags> for MaterialOptions {
    fn from(flags: MaterialFlags) -> Self {
        let MaterialFlags {
            young,
            poisson,
            yield_stress,
            hardening,
            threshold,
            extension,
            back_stress,
            large_strain,
            crystal,
        } = flags;
        Self {
            young,
            poisson,
            yield_stress,
            hardening,
            threshold,
            extension,
            back_stress,
            large_strain,
            crystal: crystal.into(),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Crystal")]
pub struct CrystalFlags {
    /// The slip systems. This or any flag here makes the material a crystal [default: fcc]
    #[arg(long, visible_alias = "crystal", value_parser = choice::<Systems>(), ignore_case = true, num_args = 0..=1, default_missing_value = "fcc")]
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
    angles: Option<[f64; 3]>,
}

impl From<CrystalFlags> for CrystalOptions {
    fn from(flags: CrystalFlags) -> Self {
        let CrystalFlags { lattice, cubic, critical_stress, latent, direction, angles } = flags;
        Self { lattice, cubic, critical_stress, latent, direction, angles }
    }
}
