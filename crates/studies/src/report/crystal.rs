//! The part of a report that only a crystal has.

use crate::plot::Figure;
use crate::plot::crystal::Maps;
use crate::plot::page::Page;
use tdp_base::Result;
use tdp_base::text::fact;
use tdp_runs::results::crystal::Crystals;
use tdp_runs::results::{Event, History};
use tdp_runs::slip::{Slipped, traces};
use tdp_specimen::crystal::schmid;

const LISTED_GRAINS: usize = 10;
const LINES: &str = "The red lines are for the systems of greatest Schmid factor: solid for the slip plane, and dashed for the plane across the slip direction, in which a kink band lies.";

pub fn add(page: &mut Page, history: &History, crystals: &Crystals) -> Result<()> {
    let (maps, events) = (Maps::new(history, crystals), &history.events);
    page.heading("Grains and slip");
    page.note("The rule for bursts in a crystal is tdp's own, and not the paper's. Here p stands for the slip Γ, summed over all systems.");
    page.figures([maps.grains()?]);
    match crystals.slips {
        Some(_) => page.figures([maps.systems()?]),
        None => page.note("Each system's slip is recorded only when a run comes to its end."),
    }
    page.figures([Figure::new(
        "traces",
        format!("The slip at the end. {LINES}"),
        maps.traces(events, "Γ (%)")?,
    )]);
    let size = |event: &&Event| event.bursts.iter().map(|burst| burst.1).sum::<f64>();
    if let Some(largest) = events.iter().max_by(|a, b| size(a).total_cmp(&size(b))) {
        let svg = maps.traces(std::slice::from_ref(largest), "ΔΓ (%)")?;
        let caption =
            format!("The largest event, at increment {}, with the same lines.", largest.increment);
        page.figures([Figure::new("traces-event", caption, svg)]);
    }

    let slipped = Slipped::all(history, crystals);
    if slipped.is_empty() {
        return Ok(());
    }
    let per_cent = |share: f64| format!("{:.0}%", 100.0 * share);
    let predicted: f64 = slipped.iter().map(|own| own.share * own.on_predicted()).sum();
    page.facts(&vec![
        fact(
            "Grains",
            format!("{}, of which {} slipped", crystals.grains.all.len(), slipped.len()),
        ),
        fact(
            "Schmid's law",
            format!(
                "{} of the slip is on a grain's systems of greatest factor",
                per_cent(predicted)
            ),
        ),
    ]);
    let header = [
        "Grain",
        "Share",
        "Schmid",
        "On",
        "Slipped most",
        "Its share",
        "Its factor",
        "Slip trace",
        "Kink trace",
    ];
    let row = |own: &Slipped| {
        let (grain, chief) = (&crystals.grains.all[own.grain], own.chief());
        let [slip, kink] = traces(grain, chief, &history.frame)
            .map(|angle| angle.map_or("none".into(), |angle| format!("{angle:.0}°")));
        vec![
            (own.grain + 1).to_string(),
            per_cent(own.share),
            format!("{:.3}", own.factor),
            Vec::from_iter(own.predicted.iter().map(|s| (s + 1).to_string())).join(", "),
            format!("{}: {}", chief + 1, schmid::name(grain.lattice.system(chief)))
                .replace(' ', "\u{a0}"),
            per_cent(own.systems[chief]),
            format!("{:.3}", grain.schmid_factors(&history.frame.axis)[chief]),
            slip,
            kink,
        ]
    };
    page.note("Each grain's share of all the slip, its greatest Schmid factor and the systems that have it, and the system that slipped most. The traces are in degrees from the axis.");
    let rows = slipped.iter().take(LISTED_GRAINS).map(row);
    page.table(&Vec::from_iter([header.map(String::from).to_vec()].into_iter().chain(rows)));
    Ok(())
}
