//! One material point's test, as a table and a plot.

use crate::plot::{Chart, Mark};
use std::path::{Path, PathBuf};
use tdp::AnyLaw;
use tdp_base::folder::{Destination, Plan, Work};
use tdp_base::text::{exact, round, short};
use tdp_base::{Context, Event, Observer, Progress, Result, ensure};
use tdp_runs::point::{self, COMPONENTS, Options, PointTest, Row};
use tdp_runs::results::{CURVE, PLOT};
use tdp_specimen::crystal::{grains::Grain, schmid};
use tdp_specimen::mesh::Point;

const NAME: &str = "point";
/// A fraction of a second's work.
const BETWEEN_REPORTS: usize = 20_000;

pub struct Finished {
    pub folder: PathBuf,
    pub summary: String,
}

/// If an increment fails, the folder has those before it.
pub fn run(options: &Options, destination: &Destination, observer: &Observer) -> Result<Finished> {
    let test = PointTest::new(options)?;
    let law = test.law()?;
    let systems = law.crystal().map_or(0, |own| own.parameters().lattice.count());
    if options.increment > 0.05 * law.threshold() && law.threshold() > 0.0 {
        observer.warn("the increment is over 5% of dp_min, which is too coarse to resolve bursts");
    }
    let plan = Plan::new(Work::Point, [CURVE, PLOT], options.path.as_slice());
    let mut folder = destination.claim(Path::new("results/point"), &plan, observer)?;
    folder.clear()?;
    let place = folder.path().display().to_string();
    let unwritten = || format!("cannot write {CURVE} in {place}");
    let mut csv = csv::Writer::from_path(folder.stage(CURVE)?).with_context(unwritten)?;
    csv.write_record(header(systems))?;

    let mut last = test.start()?;
    let (mut plotted, mut first_burst) = (vec![[last.curve, last.surfaces]], None);
    let walked = test.rows()?.zip(1..).try_for_each(|(row, increment)| {
        let so_far = || format!("increment {increment} (those before are in {place})");
        if increment % BETWEEN_REPORTS == 0 {
            ensure!(!observer.asks_to_stop(), Interrupted: "interrupted at {}", so_far());
            let (share, text) =
                (increment as f64 / test.increments() as f64, format!("increment {increment}"));
            observer.tell(Event::Progress(Progress { run: NAME.into(), share, text }));
        }
        let row = row.with_context(so_far)?;
        csv.write_record(cells(increment, &row, systems)).with_context(unwritten)?;
        plotted.push([row.curve, row.surfaces]);
        if row.driven.point.state.dp > 0.0 {
            first_burst.get_or_insert([last, row]);
        }
        last = row;
        Ok(())
    });
    observer.tell(Event::RunEnds(NAME.into()));
    csv.flush().with_context(unwritten)?;
    drop(csv);
    folder.commit(CURVE).and(walked)?;
    folder.write(PLOT, plot(&plotted, options.path.is_none())?)?;

    let flowed = last.driven.point.state.bursts;
    let mut lines = vec![format!("{} increments, {flowed} with plastic flow", test.increments())];
    lines.extend(schmid_law(&law, &last));
    lines.extend(first_burst.filter(|_| law.threshold() > 0.0).map(|rows| burst(rows, systems)));
    lines.push(format!("Results: {place} ({CURVE}, {PLOT})"));
    Ok(Finished { folder: folder.path().to_owned(), summary: lines.join("\n") })
}

fn header(systems: usize) -> impl Iterator<Item = String> {
    let scalars = ["increment", "strain", "stress", "mises", "p", "dp", "lower", "upper"];
    let strains =
        COMPONENTS.map(|ij| format!("{}{ij}", if ij[..1] == ij[1..] { 'e' } else { 'g' }));
    (scalars.map(String::from).into_iter().chain(strains))
        .chain(COMPONENTS.map(|ij| format!("s{ij}")))
        .chain((1..=systems).map(|s| format!("gamma{s}")))
}

fn cells(increment: usize, row: &Row, systems: usize) -> impl Iterator<Item = String> {
    let (Row { driven, curve, surfaces }, point) = (row, &row.driven.point);
    let values = (curve.iter().copied().chain([point.mises(), point.state.p, point.state.dp]))
        .chain(surfaces.iter().chain(&driven.strain).chain(&point.stress).copied())
        .chain(driven.slips.total[..systems].iter().copied());
    std::iter::once(increment.to_string()).chain(values.map(|value| exact(round(value, 12))))
}

fn schmid_law(law: &AnyLaw, last: &Row) -> Option<String> {
    let crystal = law.crystal()?;
    let grain =
        Grain { lattice: crystal.parameters().lattice, axes: crystal.axes(&last.driven.slips) };
    let (factor, primary) = grain.primary(&Point::x());
    let name = |&s: &usize| format!("{}: {}", s + 1, schmid::name(grain.lattice.system(s)));
    Some(format!(
        "Along x: modulus {}, and Schmid factor {} on {}",
        short(point::young(law)),
        short(factor),
        Vec::from_iter(primary.iter().map(name)).join(", ")
    ))
}

/// From the rows before and after it.
fn burst(rows: [Row; 2], systems: usize) -> String {
    let [before, after] = rows.map(|row| row.driven.point);
    let drop = Some(before.mises() - after.mises()).filter(|&drop| drop > 0.0);
    format!(
        "First burst: at a von Mises stress of {}{}; {} jumps by {}",
        short(before.mises()),
        drop.map_or(String::new(), |drop| format!(", which drops by {}", short(drop))),
        if systems == 0 { "p" } else { "the slip" },
        short(after.state.dp)
    )
}

/// Each row has the strain and the stress, and the two surfaces.
fn plot(rows: &[[[f64; 2]; 2]], proportional: bool) -> Result<String> {
    let labels = if proportional {
        ["Equivalent strain (%)", "Equivalent stress"]
    } else {
        ["Length of the strain path (%)", "Von Mises stress"]
    };
    // The surfaces are shown on the side that the stress is on.
    let surface =
        |i: usize| rows.iter().map(move |[[x, y], both]| (100.0 * x, both[i] * y.signum()));
    Chart::new(labels[0], labels[1])
        .with("Stress", Mark::Line, rows.iter().map(|[[x, y], _]| (100.0 * x, *y)))
        .with("Lower surface", Mark::Sided, surface(0))
        .with("Upper surface", Mark::Sided, surface(1))
        .svg()
}
