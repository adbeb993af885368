//! How a table's lines divide into cells, worked out from its first lines.

use super::number;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Mark(char),
    Blanks,
}

const CANDIDATES: [Separator; 5] = [
    Separator::Mark(';'),
    Separator::Mark('\t'),
    Separator::Mark('|'),
    Separator::Mark(','),
    Separator::Blanks,
];

pub fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '"' | '\'' | '\u{feff}' | '\u{200b}' | '\u{1a}')
    })
}

/// Whether a line among the data is blank, an empty row, or a comment.
pub fn is_ignored(line: &str) -> bool {
    let content = line.trim_start_matches(|c: char| {
        c.is_whitespace() || matches!(c, '"' | ',' | ';' | '|' | '\u{1a}')
    });
    let line = trim(line);
    content.is_empty()
        || ["#", "//", "!", "%", "** ", "```"].iter().any(|start| line.starts_with(start))
            && !is_spreadsheet_error(line)
        || line.len() > 2 && line.chars().all(|c| "-=_|:+ ".contains(c))
}

fn is_spreadsheet_error(line: &str) -> bool {
    ["#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!"].iter().any(|error| line.starts_with(error))
}

/// A spreadsheet saves a name that has a line break in it over several lines, within quotes.
pub fn join_wrapped_cells(lines: &mut Vec<(usize, String)>) {
    const MOST_BREAKS: usize = 3;
    let is_odd = |line: &str| line.matches('"').count() % 2 == 1;
    let mut at = 0;
    while at < lines.len() {
        let before = lines[at].1.rsplit_once('"').map(|(before, _)| before);
        let opens = before.is_some_and(|text| text.is_empty() || text.ends_with([',', ';', '\t']));
        let mut later = lines[at + 1..].iter().take(MOST_BREAKS);
        match later.position(|line| line.1.contains('"')).filter(|_| opens && is_odd(&lines[at].1))
        {
            Some(count) => {
                let rest = Vec::from_iter(lines.drain(at + 1..=at + 1 + count).map(|line| line.1));
                lines[at].1 += &format!(" {}", rest.join(" "));
            }
            None => at += 1,
        }
    }
}

impl Separator {
    /// The cells, without a trailing comment or trailing empty ones.
    pub fn split(self, line: &str) -> Vec<&str> {
        let line = line.split_once(" # ").map_or(line, |(before, _)| before);
        let mut quoted = false;
        let cuts = |c: char| {
            quoted ^= c == '"';
            !quoted && if let Self::Mark(mark) = self { c == mark } else { c == ' ' || c == '\t' }
        };
        let mut cells: Vec<&str> = line.split(cuts).map(trim).collect();
        if self == Self::Blanks {
            cells.retain(|cell| !cell.is_empty());
        }
        while cells.last() == Some(&"") {
            cells.pop();
        }
        cells
    }

    /// The cells of a line above the data. Between blanks, a name may itself have a space in it.
    pub fn split_heading(self, line: &str, width: usize) -> Vec<String> {
        let line = line.trim_start_matches(['#', '!', '\u{feff}']).trim_start_matches("//");
        let owned = |cells: Vec<&str>| cells.into_iter().map(str::to_owned).collect();
        if self != Self::Blanks {
            return owned(self.split(line));
        }
        let wide: Vec<&str> = line
            .split("  ")
            .flat_map(|part| part.split('\t'))
            .map(trim)
            .filter(|cell| !cell.is_empty())
            .collect();
        let words = self.split(line);
        if wide.len() == width || words.len() == width {
            return owned(if wide.len() == width { wide } else { words });
        }
        let mut cells: Vec<String> = Vec::new();
        for word in words {
            match cells.last_mut() {
                Some(name) if word.starts_with(['(', '[', '%']) => *name += &format!(" {word}"),
                _ if word == "%" => {}
                _ => cells.push(word.to_owned()),
            }
        }
        cells
    }
}

pub struct Layout {
    pub separator: Separator,
    /// Which cells of a typical row are numbers.
    numeric: Vec<bool>,
}

impl Layout {
    /// The separator under which the last lines of `sample` are most nearly all numbers.
    pub fn detect(sample: &[&str], least_columns: usize) -> Option<Self> {
        let tail: Vec<&str> =
            sample.iter().rev().copied().filter(|line| !is_ignored(line)).take(21).collect();
        let candidates = CANDIDATES.into_iter().filter_map(|separator| {
            let pattern = |line: &&str| {
                separator
                    .split(line)
                    .iter()
                    .map(|cell| number::parse(cell).is_some())
                    .collect::<Vec<_>>()
            };
            let patterns: Vec<Vec<bool>> = tail
                .iter()
                .map(pattern)
                .filter(|row| row.iter().filter(|&&is| is).count() >= least_columns)
                .collect();
            let count = |row: &Vec<bool>| patterns.iter().filter(|other| *other == row).count();
            let numeric = patterns.iter().rev().max_by_key(|row| count(row))?.clone();
            // A comma that sits beside one of the other separators is a decimal mark.
            let words = numeric.iter().filter(|&&is| !is).count();
            let rank = (
                numeric.len() < 2,
                usize::MAX - patterns.len(),
                if matches!(separator, Separator::Mark(';' | '\t')) { 0 } else { words },
            );
            Some((rank, Self { separator, numeric }))
        });
        candidates.min_by_key(|(rank, _)| *rank).map(|(_, layout)| layout)
    }

    pub fn width(&self) -> usize {
        self.numeric.len()
    }

    pub fn starts_with_a_number(&self) -> bool {
        self.numeric.first() == Some(&true)
    }

    /// Whether a line has numbers wherever a typical row has.
    pub fn is_data(&self, line: &str) -> bool {
        let cells = self.separator.split(line);
        let is_number = |i: usize| cells.get(i).is_some_and(|cell| number::parse(cell).is_some());
        !is_ignored(line) && (0..self.width()).all(|i| !self.numeric[i] || is_number(i))
    }
}
