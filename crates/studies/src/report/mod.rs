//! One page with a run's curve, maps and distributions, and the files beside it.

mod crystal;
mod fields;

use crate::plot::page::{INDEX, Page};
use crate::plot::{figures, reading, vtk};
use std::path::{Path, PathBuf};
use tdp_base::folder::{Destination, Plan, REPORT, Work};
use tdp_base::text::{Facts, fact, short, to_csv};
use tdp_base::{Context, Observer, Result, ensure};
use tdp_curves::curve::{Columns, Curve};
use tdp_curves::reading::Reading;
use tdp_curves::stats::{Stats, StatsOptions};
use tdp_runs::bands::BandOptions;
use tdp_runs::measure::{self, Fields, Recorded};
use tdp_runs::results::{ABOUT, About, curve_file, read_curve};

const MOST_LISTED: usize = 1000;

#[derive(Clone)]
pub struct Options {
    /// Other runs or curves to draw beside this one
    pub compare: Vec<PathBuf>,
    /// The most bands to write as ParaView frames
    pub frames: usize,
    pub columns: Columns,
    pub stats: StatsOptions,
    pub bands: BandOptions,
}

impl Default for Options {
    fn default() -> Self {
        let (compare, columns, stats, bands) = Default::default();
        Self { compare, frames: 20, columns, stats, bands }
    }
}

fn name(path: &Path) -> String {
    let path = path.canonicalize().unwrap_or(path.to_owned());
    path.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, " ")
}

/// `run` is a run's folder, or a table or a workbook with a tensile curve. Returns the page's path.
pub fn write(
    run: &Path,
    options: &Options,
    destination: &Destination,
    observer: &Observer,
) -> Result<PathBuf> {
    options.stats.check().and(options.bands.check())?;
    let about = run.join(ABOUT).exists().then(|| About::read(run)).transpose()?;
    let fields = if about.is_some() { measure::fields(run, &options.bands)? } else { None };
    let mut files = match about.as_ref().filter(|about| about.setup.no_curve.is_some()) {
        Some(about) => page_without_a_curve(&name(run), about, fields.as_ref())?.files(),
        None => options.of_a_tensile_test(run, fields.as_ref())?,
    };
    let frames = fields.as_ref().map(|fields| options.frames(fields)).unwrap_or_default();
    files.extend(fields.is_some().then(|| (vtk::INDEX.into(), vtk::index(&frames))));

    let names =
        files.iter().map(|file| file.0.clone()).chain(frames.iter().copied().map(vtk::frame_name));
    let inputs: Vec<PathBuf> = options
        .compare
        .iter()
        .map(PathBuf::as_path)
        .chain([run])
        .flat_map(|path| [curve_file(path), path.join(ABOUT)])
        .collect();
    ensure!(!observer.asks_to_stop(), Interrupted: "interrupted; nothing was written");
    let plan = Plan::new(Work::Report, names, &inputs);
    let mut folder = if about.is_some() && destination.out.is_none() {
        // A run's own report is derived from it alone, so it is simply made again.
        Destination { out: None, overwrite: true }.claim(&run.join(REPORT), &plan, observer)?
    } else {
        let default = format!("results/{}-report", run.file_stem().unwrap_or_default().display());
        destination.claim(Path::new(&default), &plan, observer)?
    };
    folder.clear()?;
    for (fields, &increment) in fields.iter().cycle().zip(&frames) {
        folder.write(&vtk::frame_name(increment), vtk::frame(&fields.history, increment)?)?;
    }
    files.iter().try_for_each(|(name, text)| folder.write(name, text))?;
    Ok(folder.path().join(INDEX))
}

impl Options {
    /// The increments to write for ParaView: those of some bands, or of some events, and the last.
    fn frames(&self, Fields { history, bands, .. }: &Fields) -> Vec<usize> {
        let increments: Vec<usize> = match bands {
            Some(bands) => bands.bands.iter().map(|band| band.increment).collect(),
            None => history.events.iter().map(|event| event.increment).collect(),
        };
        let count = self.frames.min(increments.len());
        let chosen = (0..count).map(|i| increments[i * increments.len() / count]);
        let mut frames: Vec<usize> = chosen.chain([history.last_increment]).collect();
        frames.dedup();
        frames
    }

    fn of_a_tensile_test(
        &self,
        run: &Path,
        fields: Option<&Fields>,
    ) -> Result<Vec<(String, String)>> {
        let mut recorded = Recorded::read(run, &self.columns)?;
        let (stats, Recorded { curve, about, .. }) = (recorded.stats(&self.stats), recorded);
        let stats = match stats {
            // A run too short or too thinned for statistics still has its curve and its maps.
            Err(error)
                if about.is_some() && self.stats.young.is_none() && self.stats.xmin.is_none() =>
            {
                Err(error)
            }
            stats => Ok(stats.with_context(|| run.display().to_string())?),
        };
        let test = if curve.was_compressed { "Compression" } else { "Tensile" };
        let (mut page, mut files) = (Page::new(&format!("{test} test: {}", name(run))), Vec::new());
        if curve.was_compressed {
            page.note("The stress and the strain are shown with their signs changed.");
        }
        if let Some(about) = &about {
            page.facts(&describe(about));
        }
        let slope = stats.as_ref().ok().and_then(|stats| stats.reading.slope);
        let others = (self.compare.iter())
            .map(|path| Ok((name(path), other_curve(path, &self.columns, slope)?)))
            .collect::<Result<Vec<_>>>()?;
        let mut curves = vec![(if others.is_empty() { String::new() } else { name(run) }, &curve)];
        curves.extend(others.iter().map(|(name, curve)| (name.clone(), curve)));
        page.figures([figures::tensile_curves(&curves)?]);
        if let Some(stats) = stats.as_ref().ok().filter(|_| about.is_none()) {
            page.heading("How the curve was read");
            page.figures(reading::figures(&curve, stats)?);
        }
        if let Some(fields) = fields {
            fields::add(&mut page, fields, Some(&curve))?;
        }

        page.heading("Stress drops");
        match stats {
            Ok(stats) => {
                page.facts(&stats.facts());
                stats
                    .warnings
                    .iter()
                    .for_each(|warning| page.note(&format!("Warning: {warning}.")));
                page.figures(figures::drops(&stats)?);
                add_drops(&mut page, &stats);
                files.push(("drops.csv".into(), to_csv(stats.table(&curve))?));
                files.push(("stats.json".into(), serde_json::to_string_pretty(&stats)?));
            }
            Err(error) => page.note(&format!("None are given: {error}.")),
        }
        if let Some(bands) = fields.and_then(|fields| fields.bands.as_ref()) {
            page.heading("Bands");
            page.facts(&bands.facts());
            page.figures(figures::bands(bands)?);
            files.push(("bands.csv".into(), bands.to_csv()?));
        }
        files.extend(page.files());
        Ok(files)
    }
}

fn add_drops(page: &mut Page, stats: &Stats) {
    let count = stats.large_drops.len();
    if count > 0 {
        let which =
            if count > MOST_LISTED { format!("first {MOST_LISTED}") } else { count.to_string() };
        let rows = Vec::from_iter(stats.table_of_large_drops().take(MOST_LISTED + 1));
        page.folded_table(&format!("The {which} large drops; drops.csv has every drop"), &rows);
    }
}

fn page_without_a_curve(name: &str, about: &About, fields: Option<&Fields>) -> Result<Page> {
    let mut page = Page::new(&format!("Run: {name}"));
    page.facts(&describe(about));
    fields.map(|fields| fields::add(&mut page, fields, None)).transpose()?;
    Ok(page)
}

/// The flags describe the main file, and may or may not suit another. Of the ways to read that
/// one, this takes the one whose elastic slope is nearest the main curve's.
fn other_curve(path: &Path, columns: &Columns, slope: Option<f64>) -> Result<Curve> {
    let read = |columns: &Columns| -> Result<(Curve, f64)> {
        let mut curve = read_curve(path, columns)?.0;
        let slopes = Reading::new(&mut curve, None).slope.zip(slope);
        Ok((curve, slopes.map_or(f64::INFINITY, |(own, main)| (own / main).ln().abs())))
    };
    let by_names = Columns { strain: None, stress: None, sheet: None, ..columns.clone() };
    let mut ways = vec![columns.clone(), by_names, Columns::default()];
    ways.dedup();
    let best = ways.iter().flat_map(read).min_by(|a, b| a.1.total_cmp(&b.1));
    Ok(best.map_or_else(|| read(columns), Ok)?.0)
}

fn describe(about: &About) -> Facts {
    let totals = format!(
        "{}, {}: {} increments{}, {} iterations, {:.0} s",
        about.solver,
        about.status,
        about.increments,
        if about.events { " from event to event" } else { "" },
        about.iterations,
        about.seconds
    );
    let constants = about.law.describe(&about.constants);
    let mut facts = vec![fact("Run", totals)];
    facts.extend((!constants.is_empty()).then(|| fact("Material", constants)));
    facts.extend(about.setup.facts());
    facts.extend(about.start_time.map(|time| {
        fact(
            "Start",
            format!("a restart at time {}; the maps show the flow since then", short(time)),
        )
    }));
    facts
}
