//! A deck in the keyword format, with its included files read in.

use std::path::{Path, PathBuf};
use tdp_base::files::{Lines, place};
use tdp_base::fortran;
use tdp_base::{Context, Result, ensure};

const DEEPEST_INCLUDE: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Calculix,
    /// Keyword lines go on after a comma, `*NODE` and `*ELEMENT` may take their data from `INPUT=`,
    /// and paths may be those of Windows.
    Abaqus,
}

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

/// The names and values on a keyword line. A value in quotes may hold commas.
fn parameters(text: &str) -> impl Iterator<Item = (String, &str)> {
    let mut quoted = false;
    let parts = text.split(move |c| {
        quoted ^= c == '"';
        c == ',' && !quoted
    });
    let pairs = parts.skip(1).map(|part| part.split_once('=').unwrap_or((part, "")));
    pairs.map(|(key, value)| (squeeze(key), value.trim().trim_matches('"')))
}

fn raw_parameter<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    parameters(text).find(|(key, _)| key == name).map(|(_, value)| value)
}

/// Abaqus takes the first letters of a parameter's name for the whole.
fn abaqus_parameter<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    parameters(text).find(|(key, _)| key.len() > 1 && name.starts_with(key)).map(|(_, value)| value)
}

/// Some programs end a keyword line with a comma and go on with data, so the next line must tell.
fn is_continued(keyword_line: &str, next: &str) -> bool {
    keyword_line.trim_end().ends_with(',') && next.trim_start().starts_with(char::is_alphabetic)
}

impl Card<'_> {
    /// As the deck has it.
    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|line| [&*line.text, "\n"]).collect()
    }

    pub fn parameter(&self, name: &str) -> Option<String> {
        raw_parameter(&self.lines[0].text, name).map(squeeze)
    }

    pub fn parameter_names(&self) -> impl Iterator<Item = String> {
        parameters(&self.lines[0].text).map(|(name, _)| name).filter(|name| !name.is_empty())
    }

    /// The value with its blanks and letter case, under a name that may be cut short.
    pub fn abaqus_parameter(&self, name: &str) -> Option<&str> {
        abaqus_parameter(&self.lines[0].text, name)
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
        Self::read_as(path, Dialect::Calculix)
    }

    pub fn read_as(path: &Path, dialect: Dialect) -> Result<Self> {
        let mut input = Self::default();
        input.include(path, dialect, 0)?;
        Ok(input)
    }

    fn include(&mut self, path: &Path, dialect: Dialect, depth: usize) -> Result<()> {
        let (mut lines, mut text, file) = (Lines::open(path)?, String::new(), self.files.len());
        self.files.push(path.to_owned());
        let mut more = lines.read(&mut text)?;
        while more {
            let mut line = Line { text: text.clone(), file, number: lines.number };
            more = lines.read(&mut text)?;
            if !is_keyword(&line.text) {
                self.lines.push(line);
                continue;
            }
            while more && dialect == Dialect::Abaqus && is_continued(&line.text, &text) {
                line.text += &text;
                more = lines.read(&mut text)?;
            }
            let included = self.included(&line, dialect).with_context(|| self.place(&line))?;
            ensure!(
                included.is_none() || depth < DEEPEST_INCLUDE,
                "{}: the files include each other",
                self.place(&line)
            );
            if keyword(&line.text) != "INCLUDE" {
                self.lines.push(line);
            }
            if let Some(included) = included {
                self.include(&included, dialect, depth + 1)?;
            }
        }
        Ok(())
    }

    /// The file that a keyword line brings in.
    fn included(&self, line: &Line, dialect: Dialect) -> Result<Option<PathBuf>> {
        let name = match dialect {
            Dialect::Calculix => raw_parameter(&line.text, "INPUT").map(str::to_owned),
            Dialect::Abaqus => {
                abaqus_parameter(&line.text, "INPUT").map(|name| name.replace('\\', "/"))
            }
        };
        let name = match (keyword(&line.text).as_str(), name) {
            ("INCLUDE", name) => name.context("*INCLUDE needs INPUT=")?,
            ("NODE" | "ELEMENT", Some(name)) if dialect == Dialect::Abaqus => name,
            _ => return Ok(None),
        };
        // CalculiX looks in its working folder, which by hand is the deck's.
        let beside = [0, line.file].map(|file| self.files[file].with_file_name("").join(&name));
        let found = beside.iter().find(|path| path.exists()).cloned();
        ensure!(found.is_some(), "the included file {} is missing", beside[0].display());
        Ok(found)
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
