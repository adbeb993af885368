//! Which modules of a crate import which.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

type Module = Vec<String>;

/// Each file's module path, and its text without tests or comments.
fn sources(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [&module[..], &[name.to_owned()]].concat();
        if path.is_dir() {
            sources(&path, &inner, found);
        } else if !["main", "lib", "tests"].contains(&name) && path.extension().unwrap() == "rs" {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]").next().unwrap().lines();
            let code: String = code.filter(|line| !line.trim_start().starts_with("//")).collect();
            found.insert(if name == "mod" { module.clone() } else { inner }, code);
        }
    }
}

/// The paths that a use tree, or a plain path, at the start of `text` names; and what is left.
fn paths<'a>(text: &'a str, base: &Module, found: &mut Vec<Module>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = paths(rest, base, found)
                .trim_start_matches(|c| c != ',' && c != '}')
                .trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let (word, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    let path = match word {
        "crate" => Vec::new(),
        "super" => base[..base.len() - 1].to_vec(),
        _ => [&base[..], &[word.to_owned()]].concat(),
    };
    if let Some(rest) = rest.strip_prefix("::") {
        return paths(rest, &path, found);
    }
    found.push(path);
    rest
}

type Edges = BTreeSet<(Module, Module)>;

pub fn edges(source: &Path) -> Edges {
    let mut files = BTreeMap::new();
    sources(source, &Vec::new(), &mut files);
    // An import joins the two siblings that hold its ends. A parent counts as its children's sibling.
    let mut edges = BTreeSet::<(Module, Module)>::new();
    for (module, code) in &files {
        let mut named = Vec::new();
        for (at, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
            if !code[..at].ends_with("::") {
                paths(&code[at..], module, &mut named);
            }
        }
        named.extend(
            files.keys().filter(|other| other.split_last().unwrap().1 == &module[..]).cloned(),
        );
        for mut target in named {
            while !files.contains_key(&target) && target.pop().is_some() {}
            let shared = module.iter().zip(&target).take_while(|(a, b)| a == b).count();
            let side = |path: &Module| path[..path.len().min(shared + 1)].to_vec();
            edges.extend(
                (target != *module && !target.is_empty()).then(|| (side(module), side(&target))),
            );
        }
    }
    edges
}

/// The edges that lie on a circle, or between two.
pub fn circles(mut edges: Edges) -> Edges {
    loop {
        let (from, to): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|edge| to.contains(&edge.0) && from.contains(&edge.1));
        if edges.len() == before {
            return edges;
        }
    }
}
