//! Section 5.3: the plate with a hole.

use super::runs::{Run, Runs, beside, exponent, shown};
use crate::plot::page::Page;
use crate::plot::{Figure, View, figures};
use tdp_base::Result;
use tdp_runs::fenicsx::frames;
use tdp_runs::results::{Event, History};

pub fn add(page: &mut Page, runs: &Runs) -> Result<()> {
    let Some(run) = runs.named("plate") else { return Ok(()) };
    page.heading("5.3 The holed plate (Figures 14 and 15)");
    page.note("The paper does not give its plate's dimensions. Ours is 20 by 10 by 0.25, with a hole of 2.");
    let (classical, history) = (runs.named("plate-classical"), run.fields()?.history);
    let mut curves = vec![("bursts".to_owned(), &run.curve)];
    curves.extend(classical.map(|run| ("classical".to_owned(), &run.curve)));
    let drops = figures::drops(&run.stats)?.into_iter().filter(|figure| figure.name == "drops");
    let curves = figures::tensile_curves(&curves)?.named("14a", "The tensile curves.");
    page.panels([curves].into_iter().chain(drops.map(|figure| figure.named("14b", "The drops."))));
    let stages = stages(run, &history);
    if let Some(classical) = classical {
        let smooth = classical.fields()?.history;
        let mut panels = Vec::new();
        for (&(_, event), letter) in [0, 3, 4].iter().filter_map(|&i| stages.get(i)).zip('c'..) {
            let Event { time, strain, .. } = history.events[event];
            let until = smooth.events.partition_point(|other| other.time <= time);
            let svg = figures::field(&smooth, &smooth.field(&smooth.events[..until]), "p (%)")?;
            let caption = format!(
                "Classical plasticity at {}% strain.",
                shown(strain.map(|strain| 100.0 * strain))
            );
            panels.push(Figure::new(&format!("14{letter}"), caption, svg));
        }
        page.small_panels(panels);
    }

    let (view, mut panels) = (View::of(&history.aligned), Vec::new());
    for ((what, event), i) in stages.into_iter().zip(1..) {
        let increment = history.events[event].increment;
        for (name, from, label) in [("p", 0, "p (%)"), ("dp", event, "Δp (%)")] {
            let svg = figures::field_in(
                &view,
                &history,
                &history.field(&history.events[from..=event]),
                label,
            )?;
            panels.push(Figure::new(
                &format!("15-{i}-{name}"),
                format!("{what}, increment {increment}."),
                svg,
            ));
        }
        let (frame, stress) = frames::von_mises(&run.folder, increment)?;
        let svg = figures::map(&view, &history, &stress, "von Mises stress")?;
        panels.push(Figure::new(
            &format!("15-{i}-stress"),
            format!("The next frame, increment {frame}."),
            svg,
        ));
    }
    page.small_panels(panels);
    page.table(&beside([
        (
            "Effective yield stress",
            "125",
            shown(
                first_serration(run, &history)
                    .map(|event| run.curve.stress[history.events[event].row - 1]),
            ),
        ),
        ("Exponent of small drops", "1.36", exponent(&run.stats.small)),
        ("Band strain / Δp_min", "5", shown(run.bands.plastic_strain.mean)),
        (
            "Band width / L",
            "0.04, at the edge",
            format!("{}, halfway to the edge", shown(run.bands.width.mean)),
        ),
        ("Band angle (°)", "54.74", shown(run.bands.median_angle)),
    ]));
    Ok(())
}

/// The first event in which the stress falls by a large drop.
fn first_serration(run: &Run, history: &History) -> Option<usize> {
    let stress = &run.curve.stress;
    let falls = |row: usize| row > 0 && stress[row - 1] - stress[row] > run.stats.small.cut;
    history.events.iter().position(|event| falls(event.row))
}

/// The paper's five, as places among the events.
fn stages(run: &Run, history: &History) -> Vec<(&'static str, usize)> {
    let (events, size) = (&history.events, |&event: &usize| history.events[event].bursts.len());
    let Some(first) = first_serration(run, history) else { return Vec::new() };
    let largest =
        |from: usize, to: usize| (from..to.min(events.len())).max_by_key(size).unwrap_or(from);
    let (partial, third) = (largest(0, first), (events.len() - first) / 3);
    vec![
        ("Flow at the hole", largest(0, partial / 2)),
        ("The largest event before the first serration", partial),
        ("The first serration", first),
        ("A later band", largest(first + third / 2, first + 3 * third / 2)),
        ("A band near the end", largest(first + 5 * third / 2, events.len()).min(events.len() - 1)),
    ]
}
