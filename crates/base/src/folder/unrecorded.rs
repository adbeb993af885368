//! tdp's files in a folder that has no list of them, as those of version 0.1.0 have not.
//! Each set is known by the contents of its chief file, and the names here never change.

use super::manifest::{Manifest, Work};
use serde_json::Value;
use std::fs::File;
use std::io::Read;
use std::path::Path;

const OF_CALCULIX: &str = "curve.svg summary.txt libTDP.so spooles.out job.inp job.dat job.sta \
    job.cvg job.frd job.12d job.log job.rin job.rout job.own";

pub fn recognise(folder: &Path) -> Manifest {
    let start = |name: &str, bytes: u64| {
        let mut text = Vec::new();
        let _ =
            File::open(folder.join(name)).and_then(|file| file.take(bytes).read_to_end(&mut text));
        String::from_utf8_lossy(&text).into_owned()
    };
    let json =
        |name: &str| serde_json::from_str::<Value>(&start(name, 1 << 20)).unwrap_or_default();
    let has = |name: &str| folder.join(name).is_file();
    let mut manifest = Manifest::new();
    let mut own = |work: Work, names: &str| {
        manifest.extend(names.split(' ').filter(|name| has(name)).map(|name| (name.into(), work)));
    };
    let frames =
        || between(&start("fields.pvd", 1 << 24), "file=\"fields/", ".vtu\"", "fields/{}.vtu");

    let run = json("run.json");
    let solver =
        run["solver"].as_str().filter(|_| run["format"] == 1 && run["constants"].is_array());
    match solver {
        Some("CalculiX") => {
            own(Work::Run, &format!("run.json curve.csv increments.csv {OF_CALCULIX}"));
            own(Work::Run, if has("bursts.csv") { "bursts.csv mesh.inp" } else { "" });
        }
        Some("FEniCSx") => {
            own(Work::Run, "run.json curve.csv bursts.csv mesh.inp checkpoint.npz fields.pvd");
            own(Work::Run, "partial-run.json partial-checkpoint.npz partial-fields.pvd");
            own(Work::Run, &frames());
        }
        _ if start("curve.csv", 99).starts_with("increment,strain,stress,mises,p,dp,lower,") => {
            own(Work::Point, "curve.csv curve.svg");
        }
        _ => {}
    }
    for deck in ["bar.inp", "dogbone.inp", "plate.inp"] {
        if start(deck, 120).contains("(Lamari et al.), written by `tdp deck`.") {
            own(Work::Deck, &format!("{deck} mesh.inp"));
        }
    }
    let sweep = json("sweep.json");
    let is_sweep = sweep["format"] == 1 && sweep["vary"].is_string() && sweep["test"].is_object();
    own(Work::Sweep, if is_sweep { "sweep.json sweep.csv" } else { "" });

    let page = start("index.html", 1 << 30);
    if page.contains("<footer>Made by tdp ") {
        let work = if page.contains("<title>Sweep of ") { Work::Sweep } else { Work::Report };
        own(work, &format!("index.html {}", between(&page, "<figure id=\"", "\"", "{}.svg")));
        own(work, if page.contains("<h2>Stress drops</h2>") { "stats.json" } else { "" });
        own(work, if page.contains("<th>Greatest stress</th>") { "drops.csv" } else { "" });
        own(work, if page.contains("<h2>Bands</h2>") { "bands.csv" } else { "" });
        if page.contains("<h2>Plastic strain</h2>") {
            own(work, &format!("fields.pvd {}", frames()));
        }
    }
    manifest
}

/// Each plain word between the two marks, put into `pattern`, with blanks between them.
fn between(text: &str, before: &str, after: &str, pattern: &str) -> String {
    let is_plain =
        |word: &&str| word.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    let words = text.split(before).skip(1).filter_map(|rest| Some(rest.split_once(after)?.0));
    words.filter(is_plain).map(|word| pattern.replace("{}", word)).collect::<Vec<_>>().join(" ")
}
