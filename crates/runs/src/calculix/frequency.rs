//! CalculiX has one output frequency for all requests, so a deck's own would thin the curve too.

use tdp_specimen::inp::input::{Card, Input};
use tdp_specimen::inp::syntax::{real, without_parameters};

/// Beyond this the list of time points would slow CalculiX down.
const MOST_POINTS: f64 = 1e6;
/// In a step of this many, the few in which the increment grows to its greatest hardly count.
const STEADY_INCREMENTS: f64 = 100.0;

fn thins(card: &Card) -> bool {
    let count = card.parameter("FREQUENCY").and_then(|count| count.parse::<usize>().ok());
    card.keyword != "RESTART" && count > Some(1)
}

/// What the user must know, if printing every increment changes the deck.
pub fn warning(input: &Input) -> Option<String> {
    let has_points = input.all_cards().any(|card| card.parameter("TIMEPOINTS").is_some());
    let lost = match has_points && spacing(input).is_none() {
        true => ", and increments no longer end at its time points",
        false => "",
    };
    (has_points || input.all_cards().any(|card| thins(&card))).then(|| {
        format!(
            "CalculiX has one FREQUENCY or TIME POINTS for all output, so the deck's own output is written as often as the curve's{lost}; --keep-frequency prevents that"
        )
    })
}

/// CalculiX prints only at time points, so to keep them each increment must end at one. This is
/// their spacing. Increments that grow freely have none, and lose them, unless an amplitude may
/// have its peaks there.
fn spacing(input: &Input) -> Option<f64> {
    let has_amplitude = input.cards("AMPLITUDE").next().is_some();
    let timings: Vec<_> = input.all_cards().filter_map(|card| timing(input, &card)).collect();
    let most = timings.iter().map(|&[_, period, _, most]| if most > 0.0 { most } else { period });
    let most = most.reduce(f64::min)?;
    // The longest increment that each step soon reaches, or else its period over `count`.
    let reached = |count: f64| {
        let of_step = |&[first, period, ..]: &[f64; 4]| match first > 0.0 {
            true => first.max(period / count),
            false => period,
        };
        timings.iter().map(of_step).fold(most, f64::min)
    };
    let spacing = match reached(STEADY_INCREMENTS) >= most {
        true => most,
        false => has_amplitude.then(|| reached(10.0 * STEADY_INCREMENTS))?,
    };
    let duration: f64 = timings.iter().map(|timing| timing[1]).sum();
    (duration / spacing <= MOST_POINTS).then_some(spacing)
}

/// The first line of a static or dynamic step's procedure: the first increment, the period, the
/// least and the greatest increment. Those that are not given are 0.
pub fn timing(input: &Input, card: &Card) -> Option<[f64; 4]> {
    let is_timed = ["STATIC", "DYNAMIC", "VISCO"].contains(&&*card.keyword)
        || card.keyword.ends_with("TEMPERATURE-DISPLACEMENT");
    is_timed.then_some(())?;
    let given = card.data().next().and_then(|line| input.numbers(line).ok()).unwrap_or_default();
    let mut timing = [0, 1, 2, 3].map(|i| given.get(i).copied().unwrap_or(0.0));
    timing[1] = if timing[1] > 0.0 { timing[1] } else { 1.0 };
    Some(timing)
}

/// The card as it must be for every increment to be printed, if that differs. Time points also
/// end increments, as at the peaks of a cycle, so they are kept and others are put between them.
pub fn unthinned(input: &Input, card: &Card, start_time: f64) -> Option<String> {
    if thins(card) || card.parameter("TIMEPOINTS").is_some() && spacing(input).is_none() {
        let data: String = card.data().map(|line| format!("{}\n", line.text)).collect();
        return Some(format!(
            "{}\n{data}",
            without_parameters(&card.lines[0].text, &["FREQUENCY", "TIMEPOINTS"])
        ));
    }
    (card.keyword == "TIMEPOINTS").then_some(())?;
    let timings: Vec<_> = input.all_cards().filter_map(|card| timing(input, &card)).collect();
    let spacing = spacing(input)?;
    let periods = timings.iter().map(|timing| timing[1]);
    let end = match card.parameter("TIME").as_deref() {
        Some("TOTALTIME") => start_time + periods.sum::<f64>(),
        _ => periods.fold(0.0, f64::max),
    };
    let mut points = Vec::new();
    for line in card.data() {
        let values = input.numbers(line).ok()?;
        match (card.parameter("GENERATE"), &values[..]) {
            (None, _) => points.extend(values),
            (_, &[first, last, step]) => points.extend(between(first, last, step)?.chain([last])),
            _ => return None,
        }
    }
    points.extend([0.0, end]);
    points.sort_by(f64::total_cmp);
    let mut text = without_parameters(&card.lines[0].text, &["GENERATE"]) + "\n";
    for pair in points.windows(2).filter(|pair| pair[1] - pair[0] > 1e-9 * spacing) {
        let step = if pair[1] > end {
            f64::MAX
        } else {
            (pair[1] - pair[0]) / ((pair[1] - pair[0]) / spacing - 1e-6).ceil()
        };
        let times = between(pair[0], pair[1], step)?.skip(1).chain([pair[1]]);
        text.extend(times.map(|time| real(time) + "\n"));
    }
    Some(text)
}

/// From `first`, and short of `last`.
fn between(first: f64, last: f64, step: f64) -> Option<impl Iterator<Item = f64>> {
    let count =
        Some(((last - first) / step - 1e-6).ceil()).filter(|&count| count <= MOST_POINTS)?;
    Some((0..count.max(0.0) as usize).map(move |i| first + i as f64 * step))
}
