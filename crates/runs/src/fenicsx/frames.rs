//! Reads fields back from the solver's own frames, whose arrays are raw.

use std::fs;
use std::path::Path;
use tdp_base::{Context, Result};

/// The increment of the first frame from this one on, and its array of this name.
pub fn array(run: &Path, from: usize, name: &str) -> Result<(usize, Vec<f64>)> {
    let number = |entry: fs::DirEntry| entry.path().file_stem()?.to_str()?.parse::<usize>().ok();
    let frames = fs::read_dir(run.join("fields"))?.flatten().filter_map(number);
    let increment = frames.filter(|&frame| frame >= from).min().context("there is no frame")?;
    let path = run.join(format!("fields/{increment:07}.vtu"));
    let values = values(&fs::read(&path)?, name);
    Ok((increment, values.with_context(|| format!("{} is damaged", path.display()))?))
}

/// The same for each element's von Mises stress.
pub fn von_mises(run: &Path, from: usize) -> Result<(usize, Vec<f64>)> {
    let (increment, stress) = array(run, from, "stress")?;
    let mises = |s: &[f64]| {
        let direct: f64 = (0..3).map(|i| (s[i] - s[(i + 1) % 3]).powi(2)).sum();
        (0.5 * direct + 3.0 * s[3..].iter().map(|shear| shear * shear).sum::<f64>()).sqrt()
    };
    Ok((increment, stress.chunks_exact(6).map(mises).collect()))
}

fn values(bytes: &[u8], name: &str) -> Option<Vec<f64>> {
    let start = bytes.windows(2).position(|two| two == b"\n_")?;
    let tag = str::from_utf8(&bytes[..start]).ok()?.split_once(&format!("Name=\"{name}\""))?.1;
    let offset: usize = tag.split_once("offset=\"")?.1.split_once('"')?.0.parse().ok()?;
    let (length, values) = bytes.get(start + 2 + offset..)?.split_first_chunk()?;
    let values = values.get(..u64::from_ne_bytes(*length) as usize)?.as_chunks().0;
    Some(values.iter().map(|&value| f32::from_ne_bytes(value).into()).collect())
}
