//! The page, section by section.

use super::runs::Runs;
use super::studies::Setting;
use super::{assessment, discussion, dogbone, homogeneous, plate};
use crate::plot::page::Page;
use std::path::Path;
use tdp_base::Result;

/// With whichever runs in `folder` are complete.
pub fn page(folder: &Path, setting: &Setting) -> Result<Page> {
    let runs = Runs::read(folder, setting)?;
    let mut page = Page::new("The paper, run again").wide();
    page.note(&setting.describe());
    page.note("Figures and sections have the paper's numbers, and its values are those of its text. Stresses are in MPa. A dash stands where a run has too few events for a fit.");
    if !runs.missing.is_empty() {
        page.note(&format!(
            "These runs are not complete, and are left out: {}.",
            runs.missing.join(", ")
        ));
    }
    homogeneous::add(&mut page, &runs)?;
    dogbone::add(&mut page, &runs)?;
    assessment::add(&mut page, &runs, setting)?;
    discussion::add(&mut page, &runs)?;
    plate::add(&mut page, &runs)?;
    Ok(page)
}
