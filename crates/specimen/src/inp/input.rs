//! A deck in the keyword format, with its included files read in.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use tdp_base::files::{Lines, place};
use tdp_base::fortran;
use tdp_base::{Context, Result, ensure};

const DEEPEST_INCLUDE: usize = 100;
/// A few files that include each other many times would fill any memory.
const MOST_FILES: usize = 10_000;
const MOST_LINES_AGAIN: usize = 5_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Calculix,
    /// Keyword lines go on after a comma, `*NODE` and `*ELEMENT` may take their data from `INPUT=`,
    /// and paths may be those of Windows.
    Abaqus,
}

#[derive(Clone)]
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

/// The files on the way to the one that is being read, and all that have been.
#[derive(Default)]
struct Includes {
    open: Vec<PathBuf>,
    seen: HashSet<PathBuf>,
    lines_again: usize,
}

/// One of a keyword line's.
pub struct Parameter<'a> {
    /// In capitals, and without blanks.
    pub name: String,
    pub value: &'a str,
    /// As the line has it.
    pub text: &'a str,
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

/// CalculiX ignores blanks and letter case, and Abaqus puts a name with blanks in quotes.
pub fn squeeze(text: &str) -> String {
    text.chars().filter(|&c| !c.is_whitespace() && c != '"').collect::<String>().to_uppercase()
}

fn keyword(text: &str) -> String {
    squeeze(text.split(',').next().unwrap_or_default()).trim_start_matches('*').to_owned()
}

/// The names and values on a keyword line. A value in quotes may hold commas.
fn parameters(text: &str) -> impl Iterator<Item = Parameter<'_>> {
    let mut quoted = false;
    let parts = text.split(move |c| {
        quoted ^= c == '"';
        c == ',' && !quoted
    });
    let all = parts.skip(1).map(|text| {
        let (name, value) = text.split_once('=').unwrap_or((text, ""));
        Parameter { name: squeeze(name), value: value.trim().trim_matches('"'), text }
    });
    all.filter(|own| !own.text.trim().is_empty())
}

fn raw_parameter<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    parameters(text).find(|own| own.name == name).map(|own| own.value)
}

/// Abaqus takes the first letters of a parameter's name for the whole.
fn abaqus_parameter<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    parameters(text)
        .find(|own| own.name.len() > 1 && name.starts_with(&own.name))
        .map(|own| own.value)
}

/// Some programs end a keyword line with a comma and go on with data, so the next line must tell.
fn is_continued(keyword_line: &str, next: &str) -> bool {
    keyword_line.trim_end().ends_with(',') && next.trim_start().starts_with(char::is_alphabetic)
}

impl Line {
    /// Other text in its place, which messages still know by that place.
    pub fn rewritten(&self, text: impl Into<String>) -> Self {
        Self { text: text.into(), ..*self }
    }

    /// Those of a data line, squeezed, without the empty ones at its end.
    pub fn cells(&self) -> Vec<String> {
        self.text.trim_end_matches([',', ' ', '\t']).split(',').map(squeeze).collect()
    }
}

impl Card<'_> {
    /// The keyword as the deck has it, with its star.
    pub fn name(&self) -> &str {
        self.lines[0].text.split(',').next().unwrap_or_default().trim()
    }

    /// For output.
    pub fn is_request(&self) -> bool {
        ["PRINT", "FILE", "OUTPUT"].iter().any(|end| self.keyword.ends_with(end))
    }

    pub fn parameters(&self) -> impl Iterator<Item = Parameter<'_>> {
        parameters(&self.lines[0].text)
    }

    /// Its keyword line, with these parameters in place of its own.
    pub fn head_with(&self, parameters: impl IntoIterator<Item = String>) -> Line {
        let parts = [self.name().to_owned()].into_iter().chain(parameters);
        self.lines[0].rewritten(Vec::from_iter(parts.map(|part| part.trim().to_owned())).join(", "))
    }

    /// Its keyword line, less the parameters of these names.
    pub fn head_without(&self, names: &[&str]) -> Line {
        let kept = self.parameters().filter(|own| !names.contains(&&*own.name));
        self.head_with(kept.map(|own| own.text.to_owned()))
    }

    /// As the deck has it.
    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|line| [&*line.text, "\n"]).collect()
    }

    pub fn parameter(&self, name: &str) -> Option<String> {
        raw_parameter(&self.lines[0].text, name).map(squeeze)
    }

    pub fn parameter_names(&self) -> impl Iterator<Item = String> {
        parameters(&self.lines[0].text).map(|own| own.name)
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

fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or(path.to_owned())
}

impl Includes {
    /// `count` files have been read.
    fn admit(&self, path: &Path, count: usize) -> Result<()> {
        ensure!(!self.open.contains(&real_path(path)), "the files include each other");
        ensure!(
            self.open.len() <= DEEPEST_INCLUDE,
            "includes may go {DEEPEST_INCLUDE} deep, and no more"
        );
        ensure!(count <= MOST_FILES, "a deck may include files {MOST_FILES} times, and no more");
        Ok(())
    }
}

impl Input {
    pub fn read(path: &Path) -> Result<Self> {
        Self::read_as(path, Dialect::Calculix)
    }

    pub fn read_as(path: &Path, dialect: Dialect) -> Result<Self> {
        let mut input = Self::default();
        input.include(path, dialect, &mut Includes::default())?;
        Ok(input)
    }

    fn include(&mut self, path: &Path, dialect: Dialect, so_far: &mut Includes) -> Result<()> {
        let (mut lines, mut text, file) = (Lines::open(path)?, String::new(), self.files.len());
        self.files.push(path.to_owned());
        let is_again = !so_far.seen.insert(real_path(path));
        so_far.open.push(real_path(path));
        let mut more = lines.read(&mut text)?;
        while more {
            let mut line = Line { text: text.clone(), file, number: lines.number };
            so_far.lines_again += usize::from(is_again);
            ensure!(
                so_far.lines_again <= MOST_LINES_AGAIN,
                "{}: files that are included more than once repeat over {MOST_LINES_AGAIN} lines, which is the limit",
                self.place(&line)
            );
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
            if let Some(included) = &included {
                so_far.admit(included, self.files.len()).with_context(|| self.place(&line))?;
            }
            if keyword(&line.text) != "INCLUDE" {
                self.lines.push(line);
            }
            if let Some(included) = included {
                self.include(&included, dialect, so_far)?;
            }
        }
        so_far.open.pop();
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

    /// Replaces each card for which `change` gives lines.
    pub fn rewrite(
        &mut self,
        mut change: impl FnMut(&Self, &Card) -> Result<Option<Vec<Line>>>,
    ) -> Result<()> {
        let each = self.all_cards().map(|card| Ok((card.lines.len(), change(self, &card)?)));
        let changes = each.collect::<Result<Vec<_>>>()?;
        if changes.iter().any(|own| own.1.is_some()) {
            let mut old = std::mem::take(&mut self.lines).into_iter();
            for (count, new) in changes {
                let own = Vec::from_iter(old.by_ref().take(count));
                self.lines.extend(new.unwrap_or(own));
            }
        }
        Ok(())
    }

    /// The lines must come from its own.
    pub fn replace(&mut self, lines: Vec<Line>) {
        self.lines = lines;
    }

    pub fn cards(&self, keyword: &str) -> impl Iterator<Item = Card<'_>> {
        self.all_cards().filter(move |card| card.keyword == keyword)
    }

    /// The card `*RESTART, READ`, if the deck goes on from an earlier run.
    pub fn restart(&self) -> Option<Card<'_>> {
        self.cards("RESTART").find(|card| card.parameter("READ").is_some())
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
