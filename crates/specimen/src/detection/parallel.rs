//! The parallel length: where a specimen's outline is at its narrowest, and constant.

use super::directions::SAME;
use super::outline::{Hull, Spot};
use super::profile::{Profile, Section, Side};

/// Shorter than this share of the length between the grips, it is the root of a notch.
const SHORTEST: f64 = 0.05;
/// The nodes of a round specimen lie on its circle within this share of the radius.
const ROUNDNESS: f64 = 2e-3;
/// Standards allow a gauge to taper by 1% of its diameter. It must then be longer to count.
const TAPER: f64 = 0.02;
const SHORTEST_TAPER: f64 = 0.2;
/// A looser rule counts if it finds this many times the length. The start of a fillet adds less.
const MUCH_LONGER: f64 = 1.5;

/// The whole span if there is none.
pub fn find(profile: &Profile) -> [f64; 2] {
    let [start, end] = profile.span;
    let longer_than = |least: f64| move |[from, to]: &[f64; 2]| to - from >= least;
    let Some(waist) = narrowest(profile, 1e-3) else { return profile.span };
    let waist = &waist[waist.len() / 2];
    let is_long = longer_than(SHORTEST * (end - start));
    // Where a coarse mesh is at its narrowest, it may have too few nodes to show its circle.
    let others = narrowest(profile, TAPER).unwrap_or_default();
    let stations = [waist].into_iter().chain(others.iter().step_by(1 + others.len() / 8));
    let round = stations.filter_map(|station| cylinder(profile, station)).find(is_long);
    // Some rows of a round gauge's facets may be parallel, and pass for a prism.
    let exact = match (prism(profile, waist).filter(is_long), round) {
        (Some([from, to]), Some(round)) if longer_than(MUCH_LONGER * (to - from))(&round) => {
            Some(round)
        }
        (flat, round) => flat.or(round),
    };
    let least = exact.map_or(0.0, |[from, to]| MUCH_LONGER * (to - from));
    let tapered = taper(profile).filter(longer_than(least.max(SHORTEST_TAPER * (end - start))));
    tapered.or(exact).unwrap_or(profile.span)
}

fn taper(profile: &Profile) -> Option<[f64; 2]> {
    let (run, [start, end]) = (narrowest(profile, TAPER)?, profile.span);
    let step = (end - start) / profile.sections.len() as f64;
    let [from, to] = [run[0].at, run[run.len() - 1].at];
    Some([if from - start < step { start } else { from }, if end - to < step { end } else { to }])
}

/// The longest run of sections whose outline is within this share of the least.
fn narrowest(profile: &Profile, share: f64) -> Option<&[Section]> {
    let least = profile.within(profile.span).map(|section| section.gross).reduce(f64::min)?;
    let runs = profile.sections.split(|cut| cut.gross <= 0.0 || cut.gross > least * (1.0 + share));
    runs.max_by_key(|run| run.len())
}

fn sloping(profile: &Profile) -> impl Iterator<Item = &Side> {
    profile.sides.iter().filter(|side| side.normal.x.abs() > SAME)
}

fn prism(profile: &Profile, waist: &Section) -> Option<[f64; 2]> {
    let margin = 1e-4 * waist.gross.sqrt();
    clear_of(profile, waist.at, |spot| waist.outline.excludes(spot, margin))
}

/// The facets of a round gauge slope every way, but their corners are on the cylinder.
fn cylinder(profile: &Profile, waist: &Section) -> Option<[f64; 2]> {
    let margin = ROUNDNESS * waist.gross.sqrt();
    // Not a bore's, which reach the outline where the model is cut at planes of symmetry.
    let is_outer = |side: &&Side| {
        let beyond = |[a, b]: [Spot; 2]| 0.5 * (a + b) + 2.0 * margin * side.normal.yz();
        side.cut(waist.at).is_some_and(|cut| waist.outline.excludes(&beyond(cut), margin))
    };
    let corners = sloping(profile).filter(is_outer).flat_map(|side| &side.corners);
    let corners = corners.map(|corner| corner.yz());
    let (centre, radius) = Hull::of(corners.collect()).circle(ROUNDNESS)?;
    let is_outside = |spot: &Spot| (spot - centre).norm() > radius * (1.0 + ROUNDNESS);
    // The corners of one flat facet lie on a circle too.
    clear_of(profile, waist.at, is_outside).filter(|_| !waist.outline.corners().any(is_outside))
}

/// From `at` to the nearest facet each way that slopes out of the outline.
fn clear_of(profile: &Profile, at: f64, is_outside: impl Fn(&Spot) -> bool) -> Option<[f64; 2]> {
    let [mut from, mut to] = profile.span;
    for Side { corners, range: [low, high], .. } in sloping(profile) {
        if *high > from && *low < to && corners.iter().any(|corner| is_outside(&corner.yz())) {
            match (*high <= at, *low >= at) {
                (true, _) => from = *high,
                (_, true) => to = *low,
                _ => return None,
            }
        }
    }
    Some([from, to])
}
