use crate::analysis::bands::{Axis, BandOptions, Bands};
use crate::analysis::drops::initial_slope;
use crate::analysis::stats::StatsOptions;
use crate::curve::{Columns, Curve};
use crate::files::{self, Destination};
use crate::plot::page::Page;
use crate::plot::vtk;
use crate::plot::{Figure, figures};
use crate::results::{About, History, read_curve};
use crate::text::{Facts, exact, fact, print, short};
use anyhow::Result;
use std::path::{Path, PathBuf};

const FRAMES: usize = 20;

#[derive(clap::Args)]
pub struct Options {
    /// A run's folder, or any table with strain and stress columns
    run: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// Other runs or curves to draw beside this one
    #[arg(long, value_name = "RUN")]
    compare: Vec<PathBuf>,
    /// The most bands to write as ParaView frames
    #[arg(long, default_value_t = FRAMES)]
    frames: usize,
    #[command(flatten)]
    columns: Columns,
    #[command(flatten)]
    stats: StatsOptions,
    #[command(flatten)]
    bands: BandOptions,
}

pub fn main(options: &Options) -> Result<()> {
    print(format!("Report: {}", write(options)?.display()));
    Ok(())
}

pub fn with_defaults(run: &Path) -> Result<PathBuf> {
    write(&Options {
        run: run.to_owned(),
        destination: Destination { out: None, overwrite: false },
        compare: Vec::new(),
        frames: FRAMES,
        columns: Columns::default(),
        stats: StatsOptions::default(),
        bands: BandOptions::default(),
    })
}

fn name(path: &Path) -> String {
    let path = path.canonicalize().unwrap_or(path.to_owned());
    path.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, " ")
}

fn write(options: &Options) -> Result<PathBuf> {
    let run = &options.run;
    let (curve, about, stats) = super::stats::analyse(run, &options.columns, &options.stats)?;
    let is_run = run.is_dir() && about.is_some();
    // A run's own report is derived from it alone, so it is simply made again.
    let folder = match options.destination.out {
        None if is_run => run.join("report"),
        _ => options.destination.choose(
            &Path::new("results")
                .join(format!("{}-report", run.file_stem().unwrap_or_default().display())),
        )?,
    };
    files::create_folder(&folder)?;
    let mut page = Page::new(&format!("Tensile test: {}", name(run)));
    if let Some(about) = &about {
        page.facts(&describe(about));
    }

    let others = options
        .compare
        .iter()
        .map(|path| Ok((name(path), other_curve(path, &options.columns, &curve)?)))
        .collect::<Result<Vec<_>>>()?;
    let mut curves = vec![(if others.is_empty() { String::new() } else { name(run) }, &curve)];
    curves.extend(others.iter().map(|(name, curve)| (name.clone(), curve)));
    page.figures([figures::tensile_curves(&curves)?]);

    let fields = if is_run { super::bands::analyse(run, &options.bands)? } else { None };
    if let Some((history, axis, bands)) = &fields {
        add_fields(&mut page, history, axis, bands.as_ref())?;
        let events: Vec<usize> =
            bands.iter().flat_map(|bands| &bands.bands).map(|band| band.event).collect();
        let frames = options.frames.min(events.len());
        vtk::write(
            &folder,
            history,
            &(0..frames).map(|i| events[i * events.len() / frames]).collect::<Vec<_>>(),
        )?;
    }

    page.heading("Stress drops");
    page.facts(&stats.facts());
    stats.warnings.iter().for_each(|warning| page.note(&format!("Warning: {warning}.")));
    page.figures(figures::drops(&stats)?);
    files::write(&folder.join("stats.json"), serde_json::to_string_pretty(&stats)?)?;

    if let Some((_, _, Some(bands))) = &fields {
        page.heading("Bands");
        page.facts(&bands.facts());
        page.figures(figures::bands(bands)?);
        files::write(&folder.join("bands.csv"), bands.to_csv())?;
    }
    page.write(&folder)
}

/// The flags describe the main file, and may or may not suit another. Of the ways to read that
/// one, this takes the one whose elastic slope is nearest the main curve's.
fn other_curve(path: &Path, columns: &Columns, main: &Curve) -> Result<Curve> {
    let read = |columns: &Columns| -> Result<Curve> {
        let mut curve = read_curve(path, columns)?.0;
        curve.make_tensile();
        Ok(curve)
    };
    let mut ways = vec![columns.clone()];
    ways.extend([Columns { percent: columns.percent, ..Columns::default() }, Columns::default()]);
    ways.dedup();
    let slope = initial_slope(main);
    let misfit = |curve: &Curve| {
        initial_slope(curve).zip(slope).map_or(f64::INFINITY, |(a, b)| (a / b).ln().abs())
    };
    let best = ways.iter().flat_map(read).min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
    best.map_or_else(|| read(&Columns::default()), Ok)
}

fn describe(about: &About) -> Facts {
    let totals = format!(
        "{}, {}: {} increments, {} iterations, {:.0} s",
        about.solver, about.status, about.increments, about.iterations, about.seconds
    );
    let names = ["E = ", "ν = ", "σy = ", "H = ", "Δp_min = ", "extensions "]
        .into_iter()
        .chain(std::iter::repeat(""));
    let constants: Vec<String> = names
        .zip(&about.constants)
        .map(|(name, &value)| format!("{name}{}", exact(value)))
        .collect();
    let mut facts = vec![fact("Run", totals)];
    facts.extend((!constants.is_empty()).then(|| fact("Material", constants.join(", "))));
    facts.extend(
        about
            .gauge
            .map(|[from, to]| fact("Gauge", format!("x from {} to {}", short(from), short(to)))),
    );
    facts.extend(about.start_time.map(|time| {
        fact(
            "Start",
            format!("a restart at time {}; the maps show the flow since then", short(time)),
        )
    }));
    facts
}

fn add_fields(
    page: &mut Page,
    history: &History,
    axis: &Axis,
    bands: Option<&Bands>,
) -> Result<()> {
    let History { mesh, events, .. } = history;
    page.heading("Plastic strain");
    page.note(&format!(
        "{} elements. For ParaView, open fields.pvd beside this page.",
        mesh.elements.len()
    ));
    let at_end = figures::field(mesh, &history.field(events), "p (%)")?;
    page.figures([Figure::new(
        "p",
        "The accumulated plastic strain at the end. Grey has never flowed.",
        at_end,
    )]);

    let bands = bands.map_or(&[][..], |bands| &bands.bands);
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
        let caption = format!(
            "Δp in {what}: increment {}, at {}% strain.",
            events[event].increment,
            short(100.0 * events[event].strain)
        );
        page.figures([Figure::new(
            name,
            caption,
            figures::field(mesh, &history.field(&events[event..=event]), "Δp (%)")?,
        )]);
    }
    page.figures([figures::space_time(history, axis)?]);
    Ok(())
}
