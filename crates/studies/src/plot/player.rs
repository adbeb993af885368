//! A slider through a run's events, with the map of Δp and the point on the curve.

use super::canvas::WIDTH;
use super::view::View;
use plotters::prelude::{Color, ViridisRGB};
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use tdp_base::Result;
use tdp_base::sample::range;
use tdp_base::text::{round, short};
use tdp_curves::curve::Curve;
use tdp_runs::results::{Event, History};

const LEVELS: usize = 99;
/// These keep its data under about 8 MB. A face that flows takes five bytes, and an event seventy.
const MOST_FLOWS: usize = 1_200_000;
const FLOWS_OF_AN_EVENT: usize = 20;
const MOST_POINTS: usize = 20_000;

/// The markup, or nothing if nothing flowed. `bands` are places among the history's events.
pub fn html(
    history: &History,
    curve: Option<&Curve>,
    bands: &BTreeSet<usize>,
) -> Result<Option<String>> {
    let view = View::of(&history.aligned);
    let greatest =
        range(history.events.iter().flat_map(|event| &event.bursts).map(|burst| burst.1))[1];
    if greatest <= 0.0 || view.faces.is_empty() {
        return Ok(None);
    }
    let covering = view.faces_over_each(&history.aligned);
    let flows: Vec<_> =
        history.events.iter().map(|event| flow(event, &covering, greatest)).collect();
    let kept = largest(&flows);
    // Of the curve, with the origin before its rows.
    let curve =
        curve.filter(|curve| history.events.iter().all(|event| event.row < curve.strain.len()));
    let points =
        curve.map_or(Vec::new(), |curve| [(0.0, 0.0)].into_iter().chain(curve.points()).collect());
    let mut shown: BTreeSet<usize> =
        (0..points.len()).step_by(1 + points.len() / MOST_POINTS).collect();
    shown.extend(points.len().checked_sub(1));
    shown.extend(kept.iter().flat_map(|&i| [0, 1].map(|after| history.events[i].row + after)));
    let shown = Vec::from_iter(shown);
    let events = kept.iter().map(|&i| {
        let Event { increment, row, bursts, .. } = &history.events[i];
        json!({
            "increment": increment, "point": shown.partition_point(|point| point <= row),
            "elements": bursts.len(), "band": u8::from(bands.contains(&i)), "flow": flows[i],
        })
    });
    let on_curve = || shown.iter().filter_map(|&point| points.get(point));
    let colours: Vec<String> = (0..=LEVELS).map(colour).collect();
    let (height, faces) = in_pixels(&view);
    let data = json!({
        "faces": faces, "colours": colours, "events": events.collect::<Vec<_>>(),
        "strain": on_curve().map(|point| round(point.0, 5)).collect::<Vec<_>>(),
        "stress": on_curve().map(|point| round(point.1, 5)).collect::<Vec<_>>(),
    });

    let plot = curve
        .map(|_| format!("<canvas id=\"player-curve\" width=\"{WIDTH}\" height=\"640\"></canvas>"));
    let choice = (kept.iter().any(|i| bands.contains(i)))
        .then_some("<label><input id=\"player-bands\" type=\"checkbox\"> Bands only</label>");
    let thinned = (kept.len() < flows.len()).then(|| {
        format!(
            " To keep the page small, these are the {} largest of {} events.",
            kept.len(),
            flows.len()
        )
    });
    Ok(Some(format!(
        "<div id=\"player\"><canvas id=\"player-map\" width=\"{WIDTH}\" height=\"{height}\"></canvas>
<p class=\"controls\">Δp 0<span style=\"flex:1;height:.8em;background:linear-gradient(to right,{})\"></span>{}%</p>{}
<p class=\"controls\"><button id=\"player-play\">Play</button><input id=\"player-slider\" type=\"range\" min=\"0\" aria-label=\"Event\">{}</p>
<p id=\"player-status\">This needs JavaScript.</p>
<p>The greatest Δp through the thickness. Darker grey has flowed before.{}</p></div>
<script id=\"player-data\" type=\"application/json\">{data}</script>
<script>{}</script>\n",
        colours.join(","),
        short(100.0 * greatest),
        plot.unwrap_or_default(),
        choice.unwrap_or_default(),
        thinned.unwrap_or_default(),
        include_str!("player.js"),
    )))
}

/// Pairs of a face, counted on from the one before, and its level.
fn flow(event: &Event, covering: &[Vec<usize>], greatest: f64) -> Vec<usize> {
    let mut levels = BTreeMap::<usize, usize>::new();
    for &(element, dp) in &event.bursts {
        for &face in &covering[element] {
            let level = levels.entry(face).or_default();
            *level = (*level).max((dp / greatest * LEVELS as f64).round() as usize);
        }
    }
    let mut last = 0;
    levels
        .into_iter()
        .flat_map(|(face, level)| [face - std::mem::replace(&mut last, face), level])
        .collect()
}

/// As many as the page has room for, in order.
fn largest(flows: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut total) = (Vec::from_iter(0..flows.len()), 0);
    order.sort_by_key(|&i| std::cmp::Reverse(flows[i].len()));
    order.retain(|&i| {
        let has_room = total < MOST_FLOWS;
        total += flows[i].len() / 2 + FLOWS_OF_AN_EVENT;
        has_room
    });
    order.sort_unstable();
    order
}

fn colour(level: usize) -> String {
    let (red, green, blue) = ViridisRGB::get_color(level as f64 / LEVELS as f64).to_rgba().rgb();
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The canvas's height, and each face's corners on it.
fn in_pixels(view: &View) -> (f64, Vec<Vec<i32>>) {
    let ([[left, right], [bottom, top]], width) = (view.extent, f64::from(WIDTH));
    let scale = (width / (right - left)).min(0.5 * width / (top - bottom));
    let pixel = |&(x, y): &(f64, f64)| {
        [0.5 * width + scale * (x - left.midpoint(right)), scale * (top - y)]
            .map(|at| at.round() as i32)
    };
    let faces = view.faces.iter().map(|(_, outline)| outline.iter().flat_map(pixel).collect());
    ((scale * (top - bottom)).ceil().max(1.0), faces.collect())
}
