//! Abaqus's kinds of amplitude as tables, which is the one kind that CalculiX has.

use crate::inp::input::{Card, Input, Line};
use crate::inp::syntax::real;
use tdp_base::{Context, Result, ensure, fortran};

/// For each stretch of a smooth step. The table is then within 5e-6 of its rise.
const PIECES: u32 = 400;
const MOST_STRETCHES: usize = 10_000;

pub fn translate(input: &mut Input) -> Result<()> {
    input.rewrite(|input, card| {
        let definition = card.parameter("DEFINITION").filter(|_| card.keyword == "AMPLITUDE");
        let table = match definition.as_deref() {
            Some("EQUALLYSPACED") => equally_spaced,
            Some("SMOOTHSTEP") => smooth_step,
            _ => return Ok(None),
        };
        let values = card.data().map(|line| input.numbers(line)).collect::<Result<Vec<_>>>()?;
        let points = table(card, &values.concat()).with_context(|| input.place(&card.lines[0]))?;
        let head = card.head_without(&["DEFINITION", "FIXEDINTERVAL", "BEGIN"]);
        let row = |[time, value]: [f64; 2]| -> Line {
            head.rewritten(format!("{}, {}", real(time), real(value)))
        };
        Ok(Some([head.clone()].into_iter().chain(points.into_iter().map(row)).collect()))
    })
}

fn equally_spaced(card: &Card, values: &[f64]) -> Result<Vec<[f64; 2]>> {
    let interval = card.parameter("FIXEDINTERVAL").and_then(|text| fortran::real(&text));
    let interval =
        interval.filter(|&own| own > 0.0).context("it needs a positive FIXED INTERVAL=")?;
    let begin = card.parameter("BEGIN").map_or(Some(0.0), |text| fortran::real(&text));
    let begin = begin.context("BEGIN= needs a number")?;
    Ok(values.iter().zip(0..).map(|(&value, i)| [begin + f64::from(i) * interval, value]).collect())
}

/// From each point to the next, it rises by x³ (10 − 15 x + 6 x²).
fn smooth_step(_: &Card, values: &[f64]) -> Result<Vec<[f64; 2]>> {
    let (points, rest) = values.as_chunks::<2>();
    ensure!(rest.is_empty() && !points.is_empty(), "it needs pairs of a time and a value");
    ensure!(
        points.len() <= MOST_STRETCHES,
        "a smooth step may have {MOST_STRETCHES} points, and no more"
    );
    let between = points.windows(2).flat_map(|ends| {
        let [[start, from], [end, to]] = [ends[0], ends[1]];
        (1..=PIECES).map(|i| f64::from(i) / f64::from(PIECES)).map(move |x| {
            [
                start + x * (end - start),
                from + (to - from) * x.powi(3) * (10.0 - 15.0 * x + 6.0 * x * x),
            ]
        })
    });
    Ok([points[0]].into_iter().chain(between).collect())
}
