//! A report's maps of the plastic strain.

use super::crystal;
use crate::plot::page::Page;
use crate::plot::{Figure, figures, player};
use tdp_base::Result;
use tdp_base::text::short;
use tdp_curves::Curve;
use tdp_runs::measure::Fields;

pub fn add(
    page: &mut Page,
    Fields { history, axis, bands }: &Fields,
    curve: Option<&Curve>,
) -> Result<()> {
    let (mesh, events) = (&history.mesh, &history.events);
    let bands = bands.as_ref().map_or(&[][..], |bands| &bands.bands);
    if let Some(html) =
        player::html(history, curve, &bands.iter().map(|band| band.event).collect())?
    {
        page.heading("Event by event");
        page.markup(&html);
    }
    if let Some(crystals) = &history.crystals {
        crystal::add(page, history, crystals)?;
    }
    page.heading("Plastic strain");
    page.note(&format!(
        "{} elements. For ParaView, open fields.pvd beside this page.",
        mesh.elements.len()
    ));
    let at_end = figures::field(history, &history.field(events), "p (%)")?;
    page.figures([Figure::new(
        "p",
        "The accumulated plastic strain at the end. Grey has never flowed.",
        at_end,
    )]);

    let total = |event: &usize| events[*event].bursts.iter().map(|burst| burst.1).sum::<f64>();
    let largest = (0..events.len()).max_by(|a, b| total(a).total_cmp(&total(b)));
    let mut shown = match bands {
        [] => largest.map(|event| (event, "dp", "the largest event")).into_iter().collect(),
        _ => vec![
            (bands[0].event, "dp", "the first band"),
            (bands[bands.len() - 1].event, "dp-last", "the last band"),
        ],
    };
    shown.dedup_by_key(|entry| entry.0);
    for (event, name, what) in shown {
        let strain =
            events[event].strain.map(|strain| format!(", at {}% strain", short(100.0 * strain)));
        let caption = format!(
            "Δp in {what}: increment {}{}.",
            events[event].increment,
            strain.unwrap_or_default()
        );
        page.figures([Figure::new(
            name,
            caption,
            figures::field(history, &history.field(&events[event..=event]), "Δp (%)")?,
        )]);
    }
    page.figures([figures::space_time(history, axis, [0.0, 1.0])?]);
    Ok(())
}
