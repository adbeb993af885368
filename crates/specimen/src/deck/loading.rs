//! The increments of a tensile test, and the steps that take them.

use super::solid::Solid;
use crate::law::Kind;
use serde::Serialize;
use tdp::AnyLaw;
use tdp::State;
use tdp_base::{Context, Result, check, ensure};

/// CalculiX's status file prints the time, which counts increments, with six digits.
const MOST_INCREMENTS: f64 = 999_999.0;

tdp_base::choices! {
    #[derive(Serialize)]
    pub enum Control {
        Displacement = "displacement",
        Force = "force",
    }
}

#[derive(Clone, Default, Serialize)]
pub struct Loading {
    /// What the pulled end prescribes. By default: the displacement
    pub control: Option<Control>,
    /// Each increment's displacement over the length; under force control, its stress over E. By default: 2e-6; crystal 4e-6
    pub increment: Option<f64>,
    /// The last displacement over the length. By default: 2e-3; crystal 4e-3
    pub final_strain: Option<f64>,
    /// Under force control, the last gauge stress. By default: the upper surface at p = --final-strain
    pub final_stress: Option<f64>,
    /// Press instead of pulling, as the pillar always is
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub compression: bool,
    /// Take this many first increments in one step. By default: those that are surely elastic
    pub run_up: Option<usize>,
    /// Full reversals after the first loading, whose end is then the amplitude
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles: Option<u16>,
    /// The testing machine's stiffness, as force over length; the displacements are then the crosshead's. By default: rigid
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine_stiffness: Option<f64>,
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
    pub(super) fn check(&self) -> Result<()> {
        check::positive(&[
            ("increment", self.increment),
            ("final-strain", self.final_strain),
            ("final-stress", self.final_stress),
            ("machine-stiffness", self.machine_stiffness),
        ])
    }

    pub(super) fn is_by_force(&self) -> bool {
        self.control == Some(Control::Force)
    }

    pub(super) fn increment(&self, law: Kind) -> f64 {
        self.increment.unwrap_or(if law.is_mises() { 2e-6 } else { 4e-6 })
    }

    pub(super) fn final_strain(&self, law: Kind) -> f64 {
        self.final_strain.unwrap_or(law.usual_final_strain())
    }

    /// The count at the end of each leg, and the load there as a number of increments.
    pub(super) fn legs(&self, solid: &Solid) -> Result<Vec<(usize, f64)>> {
        let (first, reversals) =
            (self.to_the_peak(solid)?, 2 * usize::from(self.cycles.unwrap_or(0)));
        let count = first * (1 + 2 * reversals) as f64;
        ensure!(
            count <= MOST_INCREMENTS,
            "that makes {count} increments; the limit is {MOST_INCREMENTS}"
        );
        let leg = |i: usize| {
            (first as usize * (1 + 2 * i), if i.is_multiple_of(2) { first } else { -first })
        };
        Ok((0..=reversals).map(leg).collect())
    }

    fn to_the_peak(&self, solid: &Solid) -> Result<f64> {
        let (increment, final_strain) = (self.increment(solid.kind), self.final_strain(solid.kind));
        let span = if self.is_by_force() {
            ensure!(
                !solid.law()?.has_logarithmic_strain(),
                "at large strain CalculiX's traction follows the shrinking section, and is no prescribed force; use --control displacement"
            );
            ensure!(
                self.machine_stiffness.is_none(),
                "a machine's stiffness has no effect on a prescribed force; use --control displacement"
            );
            let (hardens, usual) = match solid.law()? {
                AnyLaw::Mises(material) => {
                    let at = |p| {
                        material
                            .surfaces(&State { p, ..State::default() })
                            .map(|radius| radius + material.monotonic_back_stress(p))
                    };
                    (at(1.0)[0] > at(0.0)[0], Some(at(final_strain)[1]))
                }
                AnyLaw::Crystal(crystal) => (crystal.parameters().hardening_modulus > 0.0, None),
            };
            ensure!(
                hardens,
                "under force control the material must harden, or its first burst never ends"
            );
            self.final_stress
                .or(usual)
                .context("under force control, a crystal needs --final-stress")?
                / solid.young
        } else {
            ensure!(self.final_stress.is_none(), "--final-stress is for --control force");
            final_strain
        };
        Ok((span / increment - 1e-9).ceil().max(1.0))
    }

    /// `concentration` bounds the peak stress over E × the nominal strain, and `load` gives the
    /// card that holds after a number of increments.
    pub(super) fn steps(
        &self,
        solid: &Solid,
        concentration: f64,
        load: impl Fn(f64) -> String,
    ) -> Result<String> {
        let legs = self.legs(solid)?;
        let elastic =
            solid.safe_stress()? / (concentration * solid.young * self.increment(solid.kind));
        let run_up = self.run_up.unwrap_or(elastic as usize).min(legs[0].0 - 1);
        let (&(last, peak), earlier) = legs.split_last().context("there is no leg")?;
        let test = "The test. DIRECT keeps the increment fixed.";
        let mut steps = vec![(
            run_up,
            run_up as f64,
            true,
            "Nothing bursts yet, so one step stands for many increments.",
            "",
        )];
        steps.extend(earlier.iter().map(|&(end, peak)| (end, peak, false, test, "")));
        steps.extend([
            (last - 1, peak - 1.0, false, test, ""),
            (
                last,
                peak,
                false,
                "The last increment, with fields for the .frd file.",
                "*NODE FILE\nU\n*EL FILE\nS, SDV\n",
            ),
        ]);
        let geometry = if solid.law()?.has_logarithmic_strain() { ", NLGEOM" } else { "" };
        let (mut text, mut done) = (String::new(), 0);
        for (end, level, at_once, comment, output) in steps {
            let Some(period) = end.checked_sub(done).filter(|&period| period > 0) else { continue };
            let (step, load) = (if at_once { period } else { 1 }, load(level));
            let controls = if done == 0 { CONTROLS } else { "" };
            text += &format!(
                "**\n** {comment}\n*STEP{geometry}, INC={}\n*STATIC, DIRECT\n{step}., {period}.\n{load}{controls}{output}*END STEP\n",
                period + 1
            );
            done = end;
        }
        Ok(text)
    }
}
