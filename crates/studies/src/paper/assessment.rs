//! Section 4: how the results depend on the mesh, the increment and the constants.

use super::runs::{Run, Runs, beside, exponent, shown};
use super::studies::{Setting, Study};
use crate::plot::page::Page;
use crate::plot::{Chart, Figure, Mark, comparisons, figures};
use tdp_base::Result;
use tdp_base::text::exact;
use tdp_runs::bands::Band;

type Measure = fn(&Run) -> Option<f64>;

const MEANS: [(&str, Measure); 3] = [
    ("Mean large drop", |run| run.stats.large.mean),
    ("Band strain (%)", |run| {
        run.bands.plastic_strain.mean.map(|mean| 100.0 * mean * run.bands.threshold)
    }),
    ("Band width / L", |run| run.bands.width.mean),
];

/// Each study with its figure, and what the paper finds in it.
const CONVERGENCE: [(&str, u32, Study, &str); 3] = [
    (
        "4.1 Mesh size",
        8,
        Study::Size,
        "yield stresses of 134 at 2.5%, 132 at 1.5% and 127 from 0.5% on; a plateau of 117 on every mesh; band strains that rise to 5, and widths that fall to 0.04",
    ),
    (
        "4.1 Hexahedra",
        9,
        Study::Angle,
        "mean drops of 9.6 at 90° and 60°, and 5.7 at 54.74° and 45°, with narrower bands; band strains of 5, but 6.0 at 54.74°. Its hexahedra have h/L = 0.25%",
    ),
    (
        "4.2 The increment",
        10,
        Study::Increment,
        "no serrations at 0.5, and distributions that have converged under 0.05",
    ),
];

pub fn add(page: &mut Page, runs: &Runs, setting: &Setting) -> Result<()> {
    if let Some(run) = runs.named("reference") {
        page.heading("4 The reference parameters (Table 1)");
        let constant = |i: usize| exact(run.about.constants[i]);
        let steps = run.curve.strain.windows(2).map(|two| two[1] - two[0]);
        page.table(&beside([
            ("σy", "100", constant(2)),
            ("H", "10000", constant(3)),
            ("E", "200000", constant(0)),
            ("ν", "0.3", constant(1)),
            ("Δp_min", "2e-4", constant(4)),
            ("Strain increment in the gauge", "3e-6", shown(tdp_base::sample::median(steps))),
            ("h/L (%)", "0.5", shown(100.0 * setting.sizes[0])),
        ]));
    }
    for (title, figure, study, finding) in CONVERGENCE {
        let mut cases: Vec<_> =
            runs.of(study).into_iter().map(|(value, run)| (exact(value), run)).collect();
        cases.extend(
            runs.named("events")
                .filter(|_| study == Study::Increment)
                .map(|run| ("events".into(), run)),
        );
        if !cases.is_empty() {
            page.heading(&format!("{title} (Figure {figure})"));
            distributions(page, figure, study, &cases)?;
            page.table(&summary(study, &cases));
            page.note(&format!("The paper finds {finding}."));
        }
    }
    parameters(page, runs)
}

fn distributions(
    page: &mut Page,
    figure: u32,
    study: Study,
    cases: &[(String, &Run)],
) -> Result<()> {
    let of = |values: &dyn Fn(&Run) -> Vec<f64>| {
        Vec::from_iter(cases.iter().map(|(label, run)| (label.clone(), values(run))))
    };
    let of_bands = |value: fn(&Band, f64) -> f64| {
        of(&|run| run.bands.bands.iter().map(|band| value(band, run.bands.threshold)).collect())
    };
    let drops = of(&|run| {
        run.stats.sizes().into_iter().filter(|&size| size >= run.stats.small.xmin).collect()
    });
    let curves: Vec<_> = cases.iter().map(|(label, run)| (label.clone(), &run.curve)).collect();
    let panels = [
        ("a", "Curves", figures::tensile_curves(&curves)?.svg),
        ("b", "Drops", comparisons::tails("Stress drop", &drops)?),
        (
            "c",
            "Band strains",
            comparisons::densities(
                "Band strain / Δp_min",
                &of_bands(|band, least| band.plastic_strain / least),
            )?,
        ),
        (
            "d",
            "Band widths",
            comparisons::densities("Band width / L", &of_bands(|band, _| band.width))?,
        ),
    ];
    page.panels(panels.map(|(letter, what, svg)| {
        Figure::new(&format!("{figure}{letter}"), format!("{what}, by {}.", study.label()), svg)
    }));
    Ok(())
}

fn summary(study: Study, cases: &[(String, &Run)]) -> Vec<Vec<String>> {
    let header = [
        study.label(),
        "Yield stress",
        "Plateau",
        "Serrations",
        "Mean large drop",
        "Bands",
        "Band strain / Δp_min",
        "Band width / L",
        "Exponent of small drops",
    ];
    let row = |(label, Run { stats, bands, .. }): &(String, &Run)| {
        vec![
            label.clone(),
            shown(stats.yield_stress),
            shown(stats.plateau.stress),
            stats.serrations.to_string(),
            shown(stats.large.mean),
            bands.bands.len().to_string(),
            shown(bands.plastic_strain.mean),
            shown(bands.width.mean),
            exponent(&stats.small),
        ]
    };
    [header.map(String::from).to_vec()].into_iter().chain(cases.iter().map(row)).collect()
}

fn parameters(page: &mut Page, runs: &Runs) -> Result<()> {
    use Study::*;
    if runs.of(Threshold).is_empty() {
        return Ok(());
    }
    page.heading("4.3 and 4.4 The constants and the gauge length (Figure 11)");
    let rows: [&[(Study, &str)]; 4] = [
        &[(Threshold, "ours")],
        &[(Hardening, "ours")],
        &[(Poisson, "H = 10000"), (PoissonAtLowHardening, "H = 1000")],
        &[(Length, "ours")],
    ];
    let (mut panels, mut letters) = (Vec::new(), 'a'..);
    for studies in rows {
        let axis = studies[0].0.label().split(',').next().unwrap_or_default();
        for (column, ((what, measure), letter)) in MEANS.into_iter().zip(&mut letters).enumerate() {
            let trend = |study, measure: Measure| {
                Vec::from_iter(
                    runs.of(study).into_iter().filter_map(|(x, run)| Some((x, measure(run)?))),
                )
            };
            let mut chart = Chart::new(axis, what);
            for &(study, label) in studies {
                chart = chart.with(label, Mark::Joined, trend(study, measure));
            }
            if column == 1 {
                let estimate: Measure = |run| {
                    Some(
                        50.0 * run.bands.estimated_plastic_strain.iter().flatten().sum::<f64>()
                            * run.bands.threshold,
                    )
                };
                chart =
                    chart.with("the paper's estimate", Mark::Line, trend(studies[0].0, estimate));
            }
            panels.push(Figure::new(
                &format!("11{letter}"),
                format!("{what} against {axis}."),
                chart.svg()?,
            ));
        }
    }
    page.small_panels(panels);

    let changes = [
        (Threshold, [0.005, 0.08], ["16", "16", "about 1"]),
        (Hardening, [0.0, 1e3], ["1", "1", "1"]),
        (Hardening, [1e3, 1e4], ["0.59", "0.59", "0.91"]),
        (Poisson, [0.0, 0.49], ["0.83", "0.56", "1.5"]),
        (PoissonAtLowHardening, [0.0, 0.49], ["0.71", "0.43", "1.5"]),
        (Length, [1.0, 2.0], ["1", "1", "1"]),
    ];
    let header = [
        "The factor by which it changes",
        "Drop, in the paper",
        "Ours",
        "Band strain, in the paper",
        "Ours",
        "Width / L, in the paper",
        "Ours",
    ];
    let mut table = vec![header.map(String::from).to_vec()];
    for (study, [from, to], theirs) in changes {
        let at = |value: f64, measure: Measure| {
            measure(runs.of(study).iter().find(|case| case.0 == value)?.1)
        };
        let ours = MEANS
            .map(|(_, measure)| shown(at(to, measure).zip(at(from, measure)).map(|(a, b)| a / b)));
        let cells = theirs.into_iter().zip(ours).flat_map(|(theirs, ours)| [theirs.into(), ours]);
        table.push(
            [format!("{}: from {from} to {to}", study.label())].into_iter().chain(cells).collect(),
        );
    }
    page.table(&table);
    Ok(())
}
