//! Which modules of a crate import which.
//!
//! It reads tokens and not a syntax tree, so it also sees the paths inside macros.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A path from the crate's root, which is the empty one.
type Module = Vec<String>;
type Edges = BTreeSet<(Module, Module)>;

/// An import joins the two siblings that hold its ends, and a parent counts as its children's
/// sibling. A name that the root re-exports stands for the module that it comes from.
pub fn edges(source: &Path) -> Edges {
    let root = ["lib.rs", "main.rs"].map(|name| source.join(name)).into_iter().find(|f| f.exists());
    let mut found = Crate { source, files: BTreeMap::new(), exports: Vec::new() };
    found.read(&root.expect("a crate has a lib.rs or a main.rs"), &Vec::new());
    let mut edges = Edges::new();
    for (module, file) in &found.files {
        for target in file.paths.iter().flat_map(|path| found.files_behind(path)) {
            let shared = module.iter().zip(&target).take_while(|(a, b)| a == b).count();
            let side = |path: &Module| path[..path.len().min(shared + 1)].to_vec();
            edges.extend((target != *module).then(|| (side(module), side(&target))));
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

struct Crate<'a> {
    source: &'a Path,
    files: BTreeMap<Module, File>,
    /// What the root's `use` items bring in.
    exports: Vec<Import>,
}

/// What a file holds outside its tests.
#[derive(Default)]
struct File {
    paths: Vec<Module>,
    /// The items that it defines or re-exports.
    names: BTreeSet<String>,
}

struct Import {
    /// It is `*` for a glob.
    name: String,
    path: Module,
}

impl Crate<'_> {
    fn read(&mut self, path: &Path, module: &Module) {
        let text = std::fs::read_to_string(path).unwrap_or_else(|e| panic!("{path:?}: {e}"));
        let mut file = File::default();
        self.scan(text.parse().unwrap(), module, &mut file);
        self.files.insert(module.clone(), file);
    }

    fn scan(&mut self, tokens: TokenStream, scope: &Module, file: &mut File) {
        let tokens = Vec::from_iter(tokens);
        let (mut rest, mut is_public) = (&tokens[..], false);
        while let [first, after @ ..] = rest {
            let word = text(first);
            rest = match (&word[..], after) {
                ("#", [attribute, item @ ..]) if is_cfg_test(attribute) => after_item(item),
                ("mod", [TokenTree::Ident(name), body, after @ ..]) => {
                    self.enter([&scope[..], &[name.to_string()]].concat(), body, file);
                    after
                }
                ("use", _) => {
                    let mut imports = Vec::new();
                    let after = paths(after, scope, &mut imports);
                    // To re-export a name is no use of it, in the root.
                    if !(is_public && scope.is_empty()) {
                        file.paths.extend(imports.iter().map(|import| import.path.clone()));
                    }
                    if is_public {
                        file.names.extend(imports.iter().map(|import| import.name.clone()));
                    }
                    self.exports.extend(imports.into_iter().filter(|_| scope.is_empty()));
                    after
                }
                ("struct" | "enum" | "trait" | "type" | "fn" | "const" | "static", [name, ..]) => {
                    file.names.insert(text(name));
                    after
                }
                _ if matches!(first, TokenTree::Ident(_)) && after_colons(after).is_some() => {
                    let mut named = Vec::new();
                    let after = paths(rest, scope, &mut named);
                    file.paths.extend(named.into_iter().map(|import| import.path));
                    after
                }
                _ => {
                    if let TokenTree::Group(group) = first {
                        self.scan(group.stream(), scope, file);
                    }
                    after
                }
            };
            is_public = word == "pub" || is_public && word == "(";
        }
    }

    /// An inline module is a part of its file.
    fn enter(&mut self, module: Module, body: &TokenTree, parent: &mut File) {
        if let TokenTree::Group(body) = body {
            return self.scan(body.stream(), &module, parent);
        }
        let folder = self.source.join(module.join("/"));
        let path = Some(folder.with_extension("rs")).filter(|file| file.exists());
        self.read(&path.unwrap_or(folder.join("mod.rs")), &module);
        if module.len() > 1 {
            parent.paths.push(module);
        }
    }

    /// The modules whose files hold what a path names. Only a glob has several.
    fn files_behind(&self, path: &Module) -> Vec<Module> {
        let (holder, Some(name)) = (self.holder(path), path.first()) else { return Vec::new() };
        if !holder.is_empty() {
            return vec![holder];
        }
        let gives = |export: &&Import| {
            let defines = || self.files[&self.holder(&export.path)].names.contains(name);
            name == "*" || export.name == *name || export.name == "*" && defines()
        };
        let exports = self.exports.iter().filter(gives);
        let origins = exports.map(|export| self.holder(&[&export.path[..], &path[1..]].concat()));
        let is_the_roots = name == "*" || self.files[&holder].names.contains(name);
        let origins = Vec::from_iter(origins);
        if origins.is_empty() && is_the_roots {
            return vec![holder];
        }
        // The others come from another crate.
        origins.into_iter().filter(|origin| !origin.is_empty()).collect()
    }

    fn holder(&self, path: &[String]) -> Module {
        let mut prefixes = (0..=path.len()).rev().map(|length| &path[..length]);
        prefixes.find(|prefix| self.files.contains_key(*prefix)).unwrap().to_vec()
    }
}

/// Of a group, only its opening bracket.
fn text(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => "{".into(),
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => "[".into(),
        TokenTree::Group(_) => "(".into(),
        other => other.to_string(),
    }
}

fn is_cfg_test(attribute: &TokenTree) -> bool {
    attribute.to_string().replace(' ', "") == "[cfg(test)]"
}

/// What follows the item, field or statement that the tokens start with.
fn after_item(tokens: &[TokenTree]) -> &[TokenTree] {
    let mut open = 0;
    let end = tokens.iter().map(text).position(|word| {
        open += i32::from(word == "<") - i32::from(word == ">");
        word == ";" || word == "{" || word == "," && open <= 0
    });
    end.map_or(&[], |end| &tokens[end + 1..])
}

fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let ([first, second], rest) = tokens.split_first_chunk()?;
    let is_joined =
        matches!(first, TokenTree::Punct(p) if p.spacing() == proc_macro2::Spacing::Joint);
    (is_joined && text(first) == ":" && text(second) == ":").then_some(rest)
}

/// Adds the paths of the use tree, or the plain path, that the tokens start with. Returns the rest.
fn paths<'a>(tokens: &'a [TokenTree], base: &Module, found: &mut Vec<Import>) -> &'a [TokenTree] {
    let [first, rest @ ..] = tokens else { return tokens };
    let word = text(first);
    let path = match (&word[..], first) {
        ("{", TokenTree::Group(group)) => {
            for branch in Vec::from_iter(group.stream()).split(|token| text(token) == ",") {
                paths(branch, base, found);
            }
            return rest;
        }
        ("crate", _) => Vec::new(),
        ("super", _) => base[..base.len().saturating_sub(1)].to_vec(),
        ("self" | "<", _) => base.clone(),
        ("*", _) | (_, TokenTree::Ident(_)) => [&base[..], &[word]].concat(),
        _ => return tokens,
    };
    if let Some(rest) = after_colons(rest) {
        return paths(rest, &path, found);
    }
    let name = match rest {
        [keyword, name, ..] if text(keyword) == "as" => text(name),
        _ => path.last().cloned().unwrap_or_default(),
    };
    found.push(Import { name, path });
    rest
}
