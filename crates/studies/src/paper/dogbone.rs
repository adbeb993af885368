//! Sections 3.3 and 3.4: the reference dogbone, and its statistics.

use super::runs::{Run, Runs, beside, exponent, shown};
use super::studies::{Study, THRESHOLD};
use crate::plot::page::Page;
use crate::plot::{Chart, Figure, Mark, View, comparisons, figures};
use tdp_base::Result;
use tdp_runs::measure::Fields;
use tdp_runs::results::History;

/// The paper's, in the gauge. Its first is just before the first band, and its second that band.
const LATER_STRAINS: [f64; 4] = [0.0011, 0.0017, 0.0028, 0.0052];
const FILLET: [[f64; 2]; 2] = [[-10.01, -4.0], [0.0, 3.01]];

pub fn add(page: &mut Page, runs: &Runs) -> Result<()> {
    let Some(run) = runs.named("reference") else { return Ok(()) };
    let fields = run.fields()?;
    page.heading("3.3 The dogbone (Figures 3 and 4)");
    meshes(page, runs)?;
    bands(page, run, &fields)?;
    let first = run.bands.bands.first();
    let cost = |of: fn(&Run) -> f64| {
        shown(runs.named("base").zip(runs.named("classical")).map(|(a, b)| of(a) / of(b)))
    };
    page.table(&beside([
        ("Effective yield stress", "127", shown(run.stats.yield_stress)),
        ("First plateau, to 0.17% strain", "117", shown(run.stats.plateau.stress)),
        ("Strain at the first band (%)", "0.07", shown(first.map(|band| 100.0 * band.strain))),
        (
            "Its plastic strain / Δp_min",
            "5",
            shown(first.map(|band| band.plastic_strain / THRESHOLD)),
        ),
        ("Time, over that of classical plasticity", "5", cost(|run| run.about.seconds)),
        (
            "Iterations, over those of classical plasticity",
            "",
            cost(|run| run.about.iterations as f64),
        ),
    ]));
    if let Some(force) = runs.named("force") {
        let caption = "Under force control the curve is a staircase, as the paper says.";
        page.panels([
            figures::tensile_curves(&[(String::new(), &force.curve)])?.named("force", caption)
        ]);
    }

    page.heading("3.4 Events and their statistics (Figures 5 to 7)");
    events(page, run, &fields.history)?;
    let drops = vec![(String::new(), run.stats.sizes())];
    let share = Figure::new(
        "6-inset",
        "The share of drops above each size.",
        comparisons::exceedance("Stress drop", &drops)?,
    );
    page.panels(figures::drops(&run.stats)?.into_iter().chain([share]));
    let is_in_figure_7 = |figure: &Figure| matches!(&*figure.name, "band-width" | "band-strain");
    page.panels(figures::bands(&run.bands)?.into_iter().filter(is_in_figure_7));
    let Run { stats, bands, .. } = run;
    let beaten = stats.small.alternatives.iter().filter(|other| other.log_likelihood_ratio > 0.0);
    page.table(&beside([
        ("Drops", "5922", stats.drops.len().to_string()),
        ("Large drops", "Gaussian, s.d. 2.6", stats.large.describe("")),
        ("Exponent of small drops", "1.3 to 1.5", exponent(&stats.small)),
        (
            "Laws that fit them worse",
            "all four",
            Vec::from_iter(beaten.map(|other| other.name)).join(", "),
        ),
        ("Bands", "187", bands.bands.len().to_string()),
        ("Band strain / Δp_min", "mean 5, s.d. 0.6", bands.plastic_strain.describe("")),
        ("Band width / L", "mean 0.04, s.d. 0.01", bands.width.describe("")),
        ("Band angle (°)", "54.74", shown(bands.median_angle)),
    ]));
    Ok(())
}

fn meshes(page: &mut Page, runs: &Runs) -> Result<()> {
    let tetrahedra = runs
        .of(Study::Size)
        .into_iter()
        .map(|(size, run)| (format!("Tetrahedra, h/L = {size}%"), run));
    let hexahedra = runs
        .of(Study::Angle)
        .into_iter()
        .map(|(angle, run)| (format!("Hexahedra at {angle}°"), run));
    let mut panels = Vec::new();
    for ((caption, run), i) in tetrahedra.chain(hexahedra).zip(1..) {
        let mesh = run.fields()?.history.aligned;
        let svg = comparisons::wireframe(&View::of(&mesh).within(FILLET))?;
        panels.push(Figure::new(
            &format!("3-{i}"),
            format!("{caption}: {} elements.", mesh.elements.len()),
            svg,
        ));
    }
    page.note("The specimen is 20 long and 0.25 thick, with a gauge of 14 by 2, heads 6 wide and fillets of radius 2. These are the meshes at one fillet.");
    page.small_panels(panels);
    Ok(())
}

fn bands(page: &mut Page, run: &Run, Fields { history, axis, .. }: &Fields) -> Result<()> {
    let Some(first) = run.bands.bands.first() else { return Ok(()) };
    let later = LATER_STRAINS
        .iter()
        .filter_map(|&strain| run.bands.bands.iter().find(|band| band.strain >= strain));
    let mut stages = vec![first.event.saturating_sub(1), first.event];
    stages.extend(later.map(|band| band.event));
    let marks =
        stages.iter().filter_map(|&event| run.curve.points().nth(history.events[event].row));
    let curve = Chart::new("Strain (%)", "Stress")
        .with("", Mark::Line, [(0.0, 0.0)].into_iter().chain(run.curve.points()))
        .with("the maps below", Mark::Dots, marks);
    let mut profile = vec![(0.0, 0.0)];
    for ([from, to], dp) in axis.profile(&history.events[first.event]) {
        let last = profile[profile.len() - 1].0;
        profile.extend([(last, 0.0), (from, 0.0)].into_iter().filter(|_| from > last));
        profile.extend([from, to].map(|x| (x, dp / THRESHOLD)));
    }
    profile.extend([profile[profile.len() - 1].0, 1.0].map(|x| (x, 0.0)));
    let profile = Chart::new("Position / L", "Δp / Δp_min").with("", Mark::Line, profile);
    page.panels([
        Figure::new("4a", "The tensile curve.", curve.svg()?),
        Figure::new("4b", "The first band, along the axis.", profile.svg()?),
    ]);
    let (view, mut maps) = (View::of(&history.aligned), Vec::new());
    for (event, i) in stages.into_iter().zip(1..) {
        let at = shown(history.events[event].strain.map(|strain| 100.0 * strain));
        for (letter, from, label) in [("c", 0, "p (%)"), ("d", event, "Δp (%)")] {
            let svg = figures::field_in(
                &view,
                history,
                &history.field(&history.events[from..=event]),
                label,
            )?;
            maps.push(Figure::new(
                &format!("4{letter}-{i}"),
                format!("{label} at {at}% strain."),
                svg,
            ));
        }
    }
    page.panels(maps);
    Ok(())
}

/// The third band, and the largest events that can be seen between it and the second.
fn events(page: &mut Page, run: &Run, history: &History) -> Result<()> {
    let [_, second, third, ..] = &run.bands.bands[..] else { return Ok(()) };
    let whole = View::of(&history.aligned);
    let [low, high] = whole.extent[0];
    let middle = low + third.position * (high - low);
    let view = whole.within([[middle - 3.0, middle + 3.0], [-1.3, 1.3]]);
    let seen = |event: &usize| {
        let field = history.field(&history.events[*event..=*event]);
        view.faces.iter().filter(|face| field[face.0] > 0.0).count()
    };
    let mut chosen: Vec<usize> =
        (second.event + 1..third.event).filter(|event| seen(event) > 0).collect();
    chosen.sort_by_cached_key(|event| std::cmp::Reverse(seen(event)));
    chosen.truncate(3);
    chosen.extend([second.event, third.event]);
    chosen.sort_unstable();
    chosen.dedup();
    let rows =
        history.events[second.event].row.saturating_sub(5)..history.events[third.event].row + 6;
    let points: Vec<_> = run.curve.points().collect();
    let zoom = Chart::new("Strain (%)", "Stress")
        .with("", Mark::Line, points.iter().copied().take(rows.end).skip(rows.start))
        .with(
            "the maps",
            Mark::Dots,
            chosen.iter().map(|&event| points[history.events[event].row]),
        );
    let mut panels =
        vec![Figure::new("5", "Two bands, and small events between them.", zoom.svg()?)];
    for (event, i) in chosen.into_iter().zip(1..) {
        let svg = figures::field_in(
            &view,
            history,
            &history.field(&history.events[event..=event]),
            "Δp (%)",
        )?;
        panels.push(Figure::new(
            &format!("5-{i}"),
            format!("{} elements burst.", history.events[event].bursts.len()),
            svg,
        ));
    }
    page.panels(panels);
    Ok(())
}
