//! The plot and the summary that end a run of a deck.

use crate::plot::figures;
use tdp_base::Result;
use tdp_base::text::{Facts, aligned, fact, short};
use tdp_curves::curve::{Columns, Curve};
use tdp_curves::stats::StatsOptions;
use tdp_runs::measure::{self, Recorded};
use tdp_runs::results::{CURVE, PLOT, Record, SUMMARY, read_bursts, read_rows};

/// Writes them for what converged, and returns the summary.
pub fn write(record: &mut Record) -> Result<String> {
    let (about, folder) = (&record.about, record.folder.path().to_owned());
    let (rows, bursts) = (read_rows(&folder)?, read_bursts(&folder)?);
    let mut text = format!(
        "Run {}: {} increments, {} iterations, {:.1} s\n",
        about.status, about.increments, about.iterations, about.seconds
    );
    let (mut facts, mut listed) = (about.setup.facts(), String::new());
    if let Some((strain, stress)) = rows.last().and_then(|row| row.strain.zip(row.stress)) {
        let curve = Curve::read(&folder.join(CURVE), &Columns::default())?;
        record.folder.write(PLOT, figures::tensile_curves(&[(String::new(), &curve)])?.svg)?;
        listed = format!(" ({CURVE}, {PLOT})");
        text +=
            &format!("Last point: strain {}%, stress {}\n", short(100.0 * strain), short(stress));
        if let Some(time) = about.start_time {
            text += &format!(
                "The curve starts at the restart, at time {}; --restart with the earlier run's folder joins the two\n",
                short(time)
            );
        }
        match Recorded::of_run(&folder, curve, about.clone()).stats(&StatsOptions::default()) {
            _ if about.is_classical() => facts.push(fact("No statistics", measure::CLASSICAL)),
            Ok(stats) => {
                facts.extend(stats.of_large_drops());
                facts.extend(stats.warnings.iter().map(|warning| fact("Note", warning)));
            }
            Err(error) => facts.push(fact("No statistics", format!("{error}"))),
        }
    } else if let Some(bursts) = &bursts {
        let increments = bursts.chunk_by(|a, b| a.increment == b.increment).count();
        facts.push(fact(
            "Plastic flow",
            format!("{} times in an element, in {increments} increments", bursts.len()),
        ));
    }
    if let ([first, second, ..], Some(bursts), None) = (&rows[..], &bursts, about.start_time)
        && !about.events
    {
        let early = bursts.iter().take_while(|burst| burst.increment == first.increment).count();
        let steps = first.time / (second.time - first.time);
        facts.extend(run_up(early, steps));
    }
    text += &(aligned(&facts) + "\n");
    record.folder.write(SUMMARY, &text)?;
    Ok(format!("{text}Results: {}{listed}", folder.display()))
}

/// `steps` is the first increment over the second.
fn run_up(bursts: usize, steps: f64) -> Facts {
    let note = format!(
        "{bursts} elements flowed in the first increment, which is {steps:.0} times the next, so the first bursts are merged; shorten it (`tdp deck --run-up`)"
    );
    (bursts > 0 && steps > 1.5).then(|| fact("Note", note)).into_iter().collect()
}
