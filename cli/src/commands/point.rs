use crate::crystal::grains::Grain;
use crate::crystal::schmid;
use crate::driver::{self, COMPONENTS, Control, Driven};
use crate::folder::{Destination, Plan, Work};
use crate::law::Law;
use crate::material::MaterialOptions;
use crate::mesh::Point;
use crate::plot::{Chart, Mark};
use crate::text::{exact, finite, positive, print, round, short, warn};
use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use std::path::{Path, PathBuf};
use tdp::nalgebra::Vector6;

const CURVE: &str = "curve.csv";
const PLOT: &str = "curve.svg";
const MOST_INCREMENTS: f64 = 5e6;

/// A target, and the number of increments to it.
type Leg = (Vector6<f64>, usize);

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Loading {
    Uniaxial,
    Shear,
    Equibiaxial,
    /// Uniaxial, with --cycles 2
    Cyclic,
}

#[derive(clap::Args)]
pub struct Options {
    /// The stress keeps this direction
    #[arg(value_enum, default_value = "uniaxial", conflicts_with_all = ["triaxiality", "path"])]
    loading: Loading,
    /// Instead, an axisymmetric stress with this ratio of mean to von Mises stress
    #[arg(long, value_parser = finite, allow_hyphen_values = true, conflicts_with = "path")]
    triaxiality: Option<f64>,
    /// Instead, straight lines through the rows of a table with columns such as e11, g12 and s22
    #[arg(long, value_name = "FILE", conflicts_with_all = ["final_strain", "final_stress", "cycles"])]
    path: Option<PathBuf>,
    /// The last equivalent strain, or the cycles' amplitude [default: 2e-3; crystal 4e-3]
    #[arg(long, visible_alias = "strain", value_parser = finite, allow_hyphen_values = true)]
    final_strain: Option<f64>,
    /// Prescribe the von Mises stress instead, up to this
    #[arg(long, value_parser = finite, allow_hyphen_values = true, conflicts_with = "final_strain")]
    final_stress: Option<f64>,
    /// Full reversals after the first loading
    #[arg(long)]
    cycles: Option<u16>,
    /// The strain increment; a prescribed stress steps by E times this
    #[arg(long, default_value_t = 1e-7, value_parser = positive)]
    increment: f64,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    material: MaterialOptions,
}

impl Options {
    /// Of unit von Mises value; none for a path from a file.
    fn direction(&self) -> Option<Vector6<f64>> {
        let axisymmetric =
            |t: f64| Vector6::new(t + 2.0 / 3.0, t - 1.0 / 3.0, t - 1.0 / 3.0, 0.0, 0.0, 0.0);
        self.path.is_none().then(|| match (self.triaxiality, self.loading) {
            (Some(triaxiality), _) => axisymmetric(triaxiality),
            (_, Loading::Shear) => Vector6::ith(3, 3f64.sqrt().recip()),
            (_, Loading::Equibiaxial) => Vector6::x() + Vector6::y(),
            _ => Vector6::x(),
        })
    }

    /// The control, and the path under it.
    fn legs(&self, young: f64) -> Result<(Control, Vec<Leg>)> {
        let (control, targets) = match (&self.path, self.direction()) {
            (Some(path), _) => Control::from_file(path)?,
            (_, direction) => {
                let cycles =
                    self.cycles.unwrap_or(if self.loading == Loading::Cyclic { 2 } else { 0 });
                let usual = if self.material.kind().is_mises() { 2e-3 } else { 4e-3 };
                let peak = Vector6::x() * self.final_stress.or(self.final_strain).unwrap_or(usual);
                let targets =
                    [peak, -peak].into_iter().cycle().take(1 + 2 * usize::from(cycles)).collect();
                (
                    Control::proportional(
                        &direction.unwrap_or_default(),
                        self.final_stress.is_some(),
                    ),
                    targets,
                )
            }
        };
        let starts = std::iter::once(Vector6::zeros()).chain(targets.iter().copied());
        let count = |(from, to): (Vector6<f64>, &Vector6<f64>)| {
            (control.size(&(to - from), young) / self.increment - 1e-6).ceil().max(0.0)
        };
        let counts: Vec<f64> = starts.zip(&targets).map(count).collect();
        let total: f64 = counts.iter().sum();
        ensure!(
            (1.0..=MOST_INCREMENTS).contains(&total),
            "the path takes {total} increments; it must take from 1 to {MOST_INCREMENTS} (see --increment)"
        );
        Ok((
            control,
            targets.into_iter().zip(counts.into_iter().map(|count| count as usize)).collect(),
        ))
    }
}

pub fn main(options: &Options) -> Result<()> {
    let constants = options.material.constants()?;
    let law = Law::new(options.material.kind(), &constants)?;
    let (threshold, systems) =
        (law.threshold(), law.crystal().map_or(0, |own| own.parameters().lattice.count()));
    let (control, legs) = options.legs(driver::young(&law))?;
    let direction = options.direction();
    if options.increment > 0.05 * threshold && threshold > 0.0 {
        warn("the increment is over 5% of dp_min, which is too coarse to resolve bursts");
    }
    let plan = Plan::new(Work::Point, [CURVE, PLOT], options.path.as_slice());
    let mut folder = options.destination.claim(Path::new("results/point"), &plan)?;
    folder.clear()?;
    let place = folder.path().display().to_string();
    let unwritten = || format!("cannot write {CURVE} in {place}");
    let mut csv = csv::Writer::from_path(folder.stage(CURVE)?).with_context(unwritten)?;
    let scalars =
        ["increment", "strain", "stress", "mises", "p", "dp", "lower", "upper"].map(String::from);
    let strains =
        COMPONENTS.map(|ij| format!("{}{ij}", if ij[..1] == ij[1..] { 'e' } else { 'g' }));
    csv.write_record(
        scalars
            .into_iter()
            .chain(strains)
            .chain(COMPONENTS.map(|ij| format!("s{ij}")))
            .chain((1..=systems).map(|s| format!("gamma{s}"))),
    )?;

    let mut driven = Driven::default();
    driven.point.state = match law {
        Law::Mises(material) => material.initial_state([0.0; 3])?,
        Law::Crystal(crystal) => crystal.initial_point([0.0; 3])?.state,
    };
    let (mut from, mut travelled) = (Vector6::zeros(), 0.0);
    let [lower, upper] = surfaces(&law, &driven, direction);
    let (mut rows, mut first_burst) = (vec![[0.0, 0.0, lower, upper]], None);
    let walk = || -> Result<()> {
        for (to, count) in legs {
            for step in 1..=count {
                let (before, start) = (driven.point, driven.strain);
                driven = control
                    .step(&law, &driven, &from.lerp(&to, step as f64 / count as f64))
                    .with_context(|| {
                    format!("increment {} (those before are in {place})", rows.len())
                })?;
                let Driven { point, strain, .. } = driven;
                let change = strain - start;
                travelled += (change.rows(0, 3).norm_squared()
                    + 0.5 * change.rows(3, 3).norm_squared())
                .sqrt();
                let (x, y) = direction.map_or((travelled, point.mises()), |n| {
                    (n.dot(&strain), n.dot(&point.stress) / n.norm_squared())
                });
                let [lower, upper] = surfaces(&law, &driven, direction);
                let scalars = [x, y, point.mises(), point.state.p, point.state.dp, lower, upper];
                let values = scalars
                    .iter()
                    .chain(&strain)
                    .chain(&point.stress)
                    .chain(&driven.slips.total[..systems]);
                let cells = values.map(|&value| exact(round(value, 12)));
                csv.write_record(std::iter::once(rows.len().to_string()).chain(cells))
                    .with_context(unwritten)?;
                rows.push([x, y, lower, upper]);
                if point.state.dp > 0.0 {
                    first_burst.get_or_insert((before.mises(), point));
                }
            }
            from = to;
        }
        Ok(())
    };
    let walked = walk();
    csv.flush().with_context(unwritten)?;
    drop(csv);
    folder.commit(CURVE).and(walked)?;
    folder.write(PLOT, plot(&rows, direction.is_some())?)?;

    print(format!(
        "{} increments, {} with plastic flow",
        rows.len() - 1,
        driven.point.state.bursts
    ));
    if let Some(crystal) = law.crystal() {
        let grain =
            Grain { lattice: crystal.parameters().lattice, axes: crystal.axes(&driven.slips) };
        let (factor, primary) = grain.primary(&Point::x());
        let names = Vec::from_iter(
            primary
                .iter()
                .map(|&s| format!("{}: {}", s + 1, schmid::name(grain.lattice.system(s)))),
        );
        print(format!(
            "Along x: modulus {}, and Schmid factor {} on {}",
            short(driver::young(&law)),
            short(factor),
            names.join(", ")
        ));
    }
    if let Some((peak, after)) = first_burst.filter(|_| threshold > 0.0) {
        let drop = Some(peak - after.mises()).filter(|&drop| drop > 0.0);
        print(format!(
            "First burst: at a von Mises stress of {}{}; {} jumps by {}",
            short(peak),
            drop.map_or(String::new(), |drop| format!(", which drops by {}", short(drop))),
            if systems == 0 { "p" } else { "the slip" },
            short(after.state.dp)
        ));
    }
    print(format!("Results: {place} ({CURVE}, {PLOT})"));
    Ok(())
}

/// The von Mises stresses at which the lower and the upper surface lie, on the side that the stress is on.
fn surfaces(
    law: &Law,
    Driven { point, back, slips, strain }: &Driven,
    direction: Option<Vector6<f64>>,
) -> [f64; 2] {
    let along = direction.map_or(point.stress, |n| n * n.dot(&point.stress).signum());
    let unit = tdp::Solid { stress: along, ..*point }.mises().max(f64::MIN_POSITIVE);
    let material = match law {
        Law::Mises(material) => material,
        Law::Crystal(crystal) => {
            let (own, axes) = (crystal.parameters(), crystal.axes(slips));
            let reach = |gap: f64| {
                let systems = own.lattice.systems().zip(slips.hardening);
                let each = systems.map(|(system, gain)| {
                    (own.strength + gain + gap) / system.schmid(&axes).dot(&along).abs()
                });
                Some(unit * each.fold(f64::INFINITY, f64::min))
                    .filter(|size| size.is_finite())
                    .unwrap_or(f64::NAN)
            };
            return [0.0, crystal.gap(&point.state)].map(reach);
        }
    };
    let volume =
        if material.has_logarithmic_strain() { strain.rows(0, 3).sum().exp() } else { 1.0 };
    let (radii, centres) = (material.surfaces(&point.state), material.centres(&point.state, back));
    [0, 1].map(|i| {
        let (centre, shears) = (&centres[i], centres[i].rows(3, 3).dot(&along.rows(3, 3)));
        let offset = 1.5 * (centre.dot(&along) + shears) / unit;
        let aside =
            (tdp::Solid { stress: *centre, ..*point }.mises().powi(2) - offset * offset).max(0.0);
        (offset + (radii[i] * radii[i] - aside).max(0.0).sqrt()) / volume
    })
}

/// Each row has the strain, the stress, and the two surfaces.
fn plot(rows: &[[f64; 4]], proportional: bool) -> Result<String> {
    let labels = if proportional {
        ["Equivalent strain (%)", "Equivalent stress"]
    } else {
        ["Length of the strain path (%)", "Von Mises stress"]
    };
    // The surfaces are shown on the side that the stress is on.
    let surface =
        |column: usize| rows.iter().map(move |row| (100.0 * row[0], row[column] * row[1].signum()));
    Chart::new(labels[0], labels[1])
        .with("Stress", Mark::Line, rows.iter().map(|row| (100.0 * row[0], row[1])))
        .with("Lower surface", Mark::Sided, surface(2))
        .with("Upper surface", Mark::Sided, surface(3))
        .svg()
}
