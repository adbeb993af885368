//! CalculiX's own warnings, of which a log may have one for each node and increment.

const MOST_KINDS: usize = 10;
const MOST_CHARACTERS: usize = 400;

#[derive(Default)]
pub struct Warnings {
    /// The first of each kind, and how many there are.
    kinds: Vec<(String, usize)>,
    others: usize,
    /// The one that is being read.
    open: Option<String>,
}

/// Those of one kind differ only in their numbers.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ')
        .filter(|word| tdp_base::fortran::real(word.trim_end_matches([',', ';'])).is_none())
}

impl Warnings {
    /// Takes each line of the log in turn.
    pub fn read(&mut self, line: &str) {
        let is_continued = line.starts_with("    ") && !line.trim().is_empty();
        let rest = line.split_once("*WARNING").map(|(_, rest)| rest.trim_start_matches(':'));
        if rest.is_some() || !is_continued {
            self.close();
            self.open = rest.map(|_| String::new());
        }
        if let Some(text) = self.open.as_mut().filter(|text| text.len() <= 4 * MOST_CHARACTERS) {
            text.extend(rest.unwrap_or(line).split_whitespace().flat_map(|word| [" ", word]));
        }
    }

    fn close(&mut self) {
        let Some(text) = self.open.take() else { return };
        match self.kinds.iter().position(|(first, _)| words(first).eq(words(&text))) {
            Some(kind) => self.kinds[kind].1 += 1,
            None if self.kinds.len() < MOST_KINDS => self.kinds.push((text, 1)),
            None => self.others += 1,
        }
    }

    pub fn into_texts(mut self, log: &str) -> Vec<String> {
        self.close();
        let told = |(text, count): &(String, usize)| {
            let start: String = text.chars().take(MOST_CHARACTERS).collect();
            let cut = if start.len() < text.len() { " …" } else { "" };
            let more = (*count > 1).then(|| format!(" (and {} like it in {log})", count - 1));
            format!("CalculiX warns:{start}{cut}{}", more.unwrap_or_default())
        };
        let others = (self.others > 0)
            .then(|| format!("CalculiX has {} more warnings in {log}", self.others));
        self.kinds.iter().map(told).chain(others).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn told(log: &str) -> Vec<String> {
        let mut warnings = Warnings::default();
        log.lines().for_each(|line| warnings.read(line));
        warnings.into_texts("job.log")
    }

    #[test]
    fn each_kind_is_told_once_and_the_whole_is_bounded() {
        let node =
            |id| format!(" *WARNING in gen3dnor: node {id}\n          is loose\n\n   text\n");
        assert_eq!(
            told(&(1..=500).map(node).collect::<String>()),
            ["CalculiX warns: in gen3dnor: node 1 is loose (and 499 like it in job.log)"]
        );
        let long = |id| format!(" *WARNING: set S{id}\n{}", "      and so on\n".repeat(999));
        let texts = told(&(1..=30).map(long).collect::<String>());
        assert_eq!(texts[10..], ["CalculiX has 20 more warnings in job.log"]);
        assert!(texts[..10].iter().all(|text| text.len() < 450 && text.ends_with('…')));
    }
}
