//! What a run will measure, found in an elastic pre-run of its deck.

use super::pre_run::{Outcome, PreRun};
use super::program::Program;
use super::requests::{self, CurveRequests};
use super::restart::earlier::Earlier;
use super::sections::Sections;
use super::temperature::Temperatures;
use super::units;
use tdp_base::{Result, ensure};
use tdp_specimen::detection::loading::{self, Material, Model, Response, Test};
use tdp_specimen::detection::{Body, Overrides, Setup};
use tdp_specimen::inp::input::Card;
use tdp_specimen::law::Kind;

/// Their mode shapes and temperatures would pass for increments.
const UNTIMED: [&str; 4] = ["FREQUENCY", "COMPLEXFREQUENCY", "BUCKLE", "HEATTRANSFER"];

/// A stress under this share of the specimen's is round-off.
const IDLE: f64 = 1e-8;

const HEATED: &str =
    "the strain includes thermal expansion, and so does a drop while the temperature changes";

#[derive(Default)]
pub struct Detection {
    pub setup: Setup,
    pub curve: Option<CurveRequests>,
    /// Whether its output has increments of a mesh.
    pub has_increments: bool,
    /// The tdp material that most of the gauge is made of.
    pub law: Kind,
    /// Its own, unless they change with the temperature.
    pub constants: Vec<f64>,
    /// Whether it carries on the earlier run's results.
    pub joined: bool,
}

impl Detection {
    pub fn new(
        pre_run: &PreRun,
        sections: &Result<Sections>,
        solver: &Program,
        flags: &Overrides,
        earlier: Option<&Earlier>,
    ) -> Result<Self> {
        let PreRun { input, mesh, ours, observer, .. } = *pre_run;
        let untimed = input.all_cards().find(|card| UNTIMED.contains(&&*card.keyword));
        if untimed.is_some() || mesh.elements.is_empty() {
            let reason = untimed.map_or("the deck has no mesh".into(), |card| {
                format!(
                    "a curve, maps and bursts need static or dynamic steps alone, and {} begins another",
                    input.place(&card.lines[0])
                )
            });
            return Ok(Self {
                setup: Setup { no_curve: Some(reason), ..Setup::default() },
                ..Self::default()
            });
        }
        let Outcome { elastic, responses, mut volumes } = pre_run.run(solver)?;
        let sections = sections.as_ref().map_err(Clone::clone)?;
        if elastic {
            leave_out_idle_fixtures(&mut volumes, &sections.materials, &responses);
        }
        let body = Body::with_volumes(mesh, &volumes);
        let model = Model { body, materials: sections.materials.clone(), elastic };
        let small_forces = units::check(&model.materials, &volumes)?;
        let identify = |flags: &Overrides| loading::identify(&model, &responses, flags);

        let joined = earlier.and_then(|earlier| {
            let found = join(earlier, identify);
            if found.is_none() {
                observer.warn(format!(
                    "this is not the test that {} measured, so their results stay apart",
                    earlier.folder.display()
                ));
            }
            found
        });
        let is_joined = joined.is_some();
        let (test, mut setup) = joined.map_or_else(|| identify(flags), Ok)?;
        if let (Some(test), Some(step), false) =
            (&test, pre_run.step(), is_joined || flags.gauge.is_some())
        {
            ensure!(
                requests::had_this_gauge(step, mesh, &test.layout),
                "the run that wrote the restart file had its own gauge; pass the same --gauge"
            );
        }

        setup.notes.extend(small_forces);
        if input.cards("EXPANSION").next().is_some() && Temperatures::of(input).may_change() {
            match &mut setup.no_curve {
                Some(reason) => *reason = format!("heat aside, {reason}"),
                None => setup.notes.push(HEATED.into()),
            }
        }
        let shares = test.as_ref().map_or(&model.body.volumes, |test| &test.layout.gauge.shares);
        let share = |name: &String| {
            let is_it = |at: &Option<usize>| at.is_some_and(|at| sections.names[at] == *name);
            sections
                .of_element
                .iter()
                .zip(shares)
                .filter(|(at, _)| is_it(at))
                .map(|(_, share)| share)
                .sum::<f64>()
        };
        let chief = ours
            .iter()
            .rev()
            .filter(|ours| ours.used)
            .max_by(|a, b| share(&a.name).total_cmp(&share(&b.name)));
        if chief.is_some_and(|material| material.varies) {
            setup.slope = None;
        }
        // The stress has no known bound with other materials, an unknown start, or inertia.
        let is_preset = |card: Card| card.parameter("TYPE").as_deref() != Some("TEMPERATURE");
        if chief.is_none_or(|material| share(&material.name) < 1.0 - 1e-6)
            || pre_run.restart.is_some()
            || input.cards("INITIALCONDITIONS").any(is_preset)
            || input.cards("DYNAMIC").next().is_some()
        {
            setup.contents = None;
        }
        Ok(Self {
            setup,
            curve: test.map(|test| CurveRequests::new(mesh, &test)),
            has_increments: true,
            law: chief.map_or(Kind::Mises, |ours| ours.kind),
            constants: chief
                .filter(|material| !material.varies)
                .map_or(Vec::new(), |ours| ours.constants.clone()),
            joined: is_joined,
        })
    }
}

/// A part that cannot flow and carries nothing would add to the section of a specimen beside it.
fn leave_out_idle_fixtures(volumes: &mut [f64], materials: &[Material], responses: &[Response]) {
    let square = |i: usize| {
        let of = |own: &Response| own.stresses[i].1.max(own.stresses[i].0.norm_squared());
        responses.iter().map(of).fold(0.0, f64::max)
    };
    let (specimen, fixtures): (Vec<_>, Vec<_>) =
        (0..volumes.len()).partition(|&i| materials[i].yield_stress.is_some());
    let round_off = IDLE.powi(2) * specimen.into_iter().map(square).fold(0.0, f64::max);
    fixtures.into_iter().filter(|&i| square(i) < round_off).for_each(|i| volumes[i] = 0.0);
}

type Found = (Option<Test>, Setup);

/// The test as the earlier run measured it, if this one can go on so.
fn join(earlier: &Earlier, identify: impl Fn(&Overrides) -> Result<Found>) -> Option<Found> {
    let before = &earlier.about.setup;
    if before.no_curve.is_some() {
        return Some((None, before.clone()));
    }
    let axis = Some(before.frame().axis.into());
    let (test, setup) =
        identify(&Overrides { axis, gauge: before.gauge, section: before.section }).ok()?;
    let layout = &test.as_ref()?.layout;
    if before.axis.is_some() {
        let mut notes = before.notes.clone();
        notes.extend(setup.notes.into_iter().filter(|note| !before.notes.contains(note)));
        return Some((test, Setup { notes, ..before.clone() }));
    }
    // Version 0.1.0 assumed its test, and without a gauge it took the whole model.
    let [from, to] = layout.gauge.range;
    let same_gauge = before.gauge.is_some() || to - from > 0.999 * layout.length;
    (same_gauge && earlier.starts_at_its_modulus()).then_some((test, setup))
}
