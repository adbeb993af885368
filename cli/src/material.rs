//! The material's flags.

use crate::text::finite;
use anyhow::Result;
use tdp::Extension;

#[derive(clap::Args, Clone, serde::Serialize)]
#[command(next_help_heading = "Material")]
pub struct MaterialOptions {
    /// Young's modulus E
    #[arg(long, default_value_t = 200e3, value_parser = finite, allow_hyphen_values = true)]
    pub young: f64,
    /// Poisson's ratio
    #[arg(long, default_value_t = 0.3, value_parser = finite, allow_hyphen_values = true)]
    pub poisson: f64,
    /// The initial yield stress
    #[arg(long, default_value_t = 100.0, value_parser = finite, allow_hyphen_values = true)]
    pub yield_stress: f64,
    /// The hardening modulus H
    #[arg(long, default_value_t = 10e3, value_parser = finite, allow_hyphen_values = true)]
    pub hardening: f64,
    /// The least burst, dp_min; 0 is classical plasticity
    #[arg(long, default_value_t = 2e-4, value_parser = finite, allow_hyphen_values = true)]
    pub threshold: f64,
    /// Further constants, such as 1,80,50 for Voce hardening with Q 80 and b 50
    #[arg(long, value_delimiter = ',', value_parser = finite, value_name = "CODE,…")]
    pub extension: Vec<f64>,
    /// An Armstrong–Frederick back stress; up to four may be given
    #[arg(long, value_parser = pair, value_name = "C,GAMMA")]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    back_stress: Vec<[f64; 2]>,
    /// The law holds in the logarithmic strain, as with --extension 31
    #[arg(long)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    large_strain: bool,
}

fn pair(text: &str) -> Result<[f64; 2], &'static str> {
    let (modulus, recovery) =
        text.split_once(',').ok_or("it must be two numbers, C and gamma, with a comma between")?;
    Ok([finite(modulus)?, finite(recovery)?])
}

impl MaterialOptions {
    /// The constants of a deck, checked.
    pub fn constants(&self) -> Result<Vec<f64>> {
        let first = [self.young, self.poisson, self.yield_stress, self.hardening, self.threshold];
        let mut constants = [&first[..], &self.extension].concat();
        if !self.back_stress.is_empty() {
            constants
                .extend([f64::from(Extension::BackStresses as u8), self.back_stress.len() as f64]);
            constants.extend(self.back_stress.as_flattened());
        }
        constants
            .extend(self.large_strain.then_some(f64::from(Extension::LogarithmicStrain as u8)));
        tdp::Material::from_constants(&constants)?;
        Ok(constants)
    }
}
