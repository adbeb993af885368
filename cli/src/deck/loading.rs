//! The increments of a tensile test, and the steps that take them.

use crate::text::positive;
use anyhow::{Result, ensure};
use clap::ValueEnum;
use serde::Serialize;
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
    pub control: Control,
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

impl Loading {
    pub fn increments(&self, material: &Material) -> Result<usize> {
        let Loading { control, increment, final_strain, final_stress, .. } = *self;
        let span = if control == Control::Force {
            let hardens = material.surfaces(&State { p: 1.0, ..State::default() })[0]
                > material.parameters().yield_stress;
            ensure!(
                hardens,
                "under force control the material must harden, or its first burst never ends"
            );
            final_stress
                .unwrap_or(material.surfaces(&State { p: final_strain, ..State::default() })[1])
                / material.parameters().young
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

    /// `concentration` bounds the peak stress over E × the nominal strain, and `load` gives the
    /// card that holds after a number of increments.
    pub fn steps(
        &self,
        material: &Material,
        concentration: f64,
        load: impl Fn(usize) -> String,
    ) -> Result<String> {
        let increments = self.increments(material)?;
        let first_burst =
            material.surfaces(&State::default())[usize::from(material.field().is_none())];
        let elastic = first_burst / (concentration * material.parameters().young * self.increment);
        let run_up = self.run_up.unwrap_or(elastic as usize).min(increments - 1);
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
        let (mut text, mut done) = (String::new(), 0);
        for (end, at_once, comment, output) in steps {
            let Some(period) = end.checked_sub(done).filter(|&period| period > 0) else { continue };
            let (step, load) = (if at_once { period } else { 1 }, load(end));
            let controls = if done == 0 { CONTROLS } else { "" };
            text += &format!(
                "**\n** {comment}\n*STEP, INC={}\n*STATIC, DIRECT\n{step}., {period}.\n{load}{controls}{output}*END STEP\n",
                period + 1
            );
            done = end;
        }
        Ok(text)
    }
}
