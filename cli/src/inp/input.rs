//! A CalculiX deck, with its included files read in.

use crate::files::{Lines, place};
use crate::fortran;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

const DEEPEST_INCLUDE: usize = 10;

pub struct Line {
    pub text: String,
    file: usize,
    number: usize,
}

#[derive(Default)]
pub struct Input {
    pub files: Vec<PathBuf>,
    lines: Vec<Line>,
}

/// A keyword line, and all lines up to the next.
pub struct Card<'a> {
    /// In capitals, without the star or blanks: `USERMATERIAL`.
    pub keyword: String,
    pub lines: &'a [Line],
}

fn is_keyword(text: &str) -> bool {
    text.trim_start().starts_with('*') && !text.trim_start().starts_with("**")
}

/// CalculiX ignores blanks and letter case.
fn squeeze(text: &str) -> String {
    text.chars().filter(|c| !c.is_whitespace()).collect::<String>().to_uppercase()
}

fn keyword(text: &str) -> String {
    squeeze(text.split(',').next().unwrap_or_default()).trim_start_matches('*').to_owned()
}

fn raw_parameter<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let pairs = text.split(',').skip(1).map(|part| part.split_once('=').unwrap_or((part, "")));
    pairs
        .into_iter()
        .find(|(key, _)| squeeze(key) == name)
        .map(|(_, value)| value.trim().trim_matches('"'))
}

impl Card<'_> {
    pub fn parameter(&self, name: &str) -> Option<String> {
        raw_parameter(&self.lines[0].text, name).map(squeeze)
    }
}

impl<'a> Card<'a> {
    pub fn data(&self) -> impl Iterator<Item = &'a Line> + use<'a> {
        self.lines[1..].iter().filter(|line| {
            !line.text.trim().is_empty() && !line.text.trim_start().starts_with("**")
        })
    }
}

impl Input {
    pub fn read(path: &Path) -> Result<Self> {
        let mut input = Self::default();
        input.include(path, 0)?;
        Ok(input)
    }

    fn include(&mut self, path: &Path, depth: usize) -> Result<()> {
        let (mut lines, mut text, file) = (Lines::open(path)?, String::new(), self.files.len());
        self.files.push(path.to_owned());
        while lines.read(&mut text)? {
            if !is_keyword(&text) || keyword(&text) != "INCLUDE" {
                self.lines.push(Line { text: text.clone(), file, number: lines.number });
                continue;
            }
            ensure!(depth < DEEPEST_INCLUDE, "{}: the files include each other", lines.place());
            let name = raw_parameter(&text, "INPUT")
                .with_context(|| format!("{}: *INCLUDE needs INPUT=", lines.place()))?;
            // CalculiX looks in its working folder, which by hand is the deck's.
            let beside = [&self.files[0], path].map(|file| file.with_file_name("").join(name));
            let found = beside.iter().find(|path| path.exists());
            self.include(
                found.with_context(|| {
                    format!(
                        "{}: the included file {} is missing",
                        lines.place(),
                        beside[0].display()
                    )
                })?,
                depth + 1,
            )?;
        }
        Ok(())
    }

    /// Every line, by cards; comments before the first keyword make a card with none.
    pub fn all_cards(&self) -> impl Iterator<Item = Card<'_>> {
        self.lines.chunk_by(|_, next| !is_keyword(&next.text)).map(|lines| Card {
            keyword: if is_keyword(&lines[0].text) {
                keyword(&lines[0].text)
            } else {
                String::new()
            },
            lines,
        })
    }

    pub fn cards(&self, keyword: &str) -> impl Iterator<Item = Card<'_>> {
        self.all_cards().filter(move |card| card.keyword == keyword)
    }

    pub fn place(&self, line: &Line) -> String {
        place(&self.files[line.file], line.number)
    }

    /// A data line's numbers, at least one; an empty cell is 0.
    pub fn numbers(&self, line: &Line) -> Result<Vec<f64>> {
        let number = |cell: &str| match cell.trim() {
            "" => Ok(0.0),
            cell => fortran::real(cell)
                .with_context(|| format!("{}: {cell:?} is not a number", self.place(line))),
        };
        line.text.trim_end_matches([',', ' ', '\t']).split(',').map(number).collect()
    }
}
