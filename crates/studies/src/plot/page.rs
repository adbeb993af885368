//! One HTML page that needs no other file.

use super::canvas::Figure;
use tdp_base::text::Facts;

pub const INDEX: &str = "index.html";

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:920px;margin:2em auto;padding:0 1em}\
h1{overflow-wrap:anywhere}h2{border-bottom:1px solid #ddd;margin-top:2em}figure{margin:1.5em 0}svg{max-width:100%;height:auto}\
figcaption,footer{color:#555;font-size:.9em}footer{margin-top:3em}table{border-collapse:collapse;display:block;overflow-x:auto}\
th,td{text-align:left;vertical-align:top;padding:.2em 1.2em .2em 0}th{font-weight:600;white-space:pre}\
canvas{width:100%}.controls{display:flex;gap:1em;align-items:center;white-space:nowrap}input[type=range]{flex:1;min-width:0}button{min-width:5em;font:inherit}\
.wide{max-width:1500px}.panels{display:grid;gap:0 1em;grid-template-columns:repeat(auto-fill,minmax(min(100%,var(--least)),1fr))}.panels figure{margin:.6em 0}";

pub struct Page {
    title: String,
    body: String,
    figures: Vec<Figure>,
    class: &'static str,
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self { title: escape(title), body: String::new(), figures: Vec::new(), class: "" }
    }

    pub fn wide(self) -> Self {
        Self { class: " class=\"wide\"", ..self }
    }

    /// For markup of our own, which holds no text of the user's.
    pub fn markup(&mut self, html: &str) {
        self.body += html;
    }

    /// Two to a row, on a wide page.
    pub fn panels(&mut self, figures: impl IntoIterator<Item = Figure>) {
        self.grid(560, figures);
    }

    /// Three to a row.
    pub fn small_panels(&mut self, figures: impl IntoIterator<Item = Figure>) {
        self.grid(380, figures);
    }

    fn grid(&mut self, least_width: u32, figures: impl IntoIterator<Item = Figure>) {
        self.body += &format!("<div class=\"panels\" style=\"--least:{least_width}px\">\n");
        self.figures(figures);
        self.body += "</div>\n";
    }

    pub fn heading(&mut self, text: &str) {
        self.body += &format!("<h2>{}</h2>\n", escape(text));
    }

    pub fn note(&mut self, text: &str) {
        self.body += &format!("<p>{}</p>\n", escape(text));
    }

    pub fn verbatim(&mut self, text: &str) {
        self.body += &format!("<pre>{}</pre>\n", escape(text));
    }

    pub fn facts(&mut self, facts: &Facts) {
        let row = |(label, value): &(String, String)| {
            format!("<tr><th>{}</th><td>{}</td></tr>\n", escape(label), escape(value))
        };
        self.body += &format!("<table>\n{}</table>\n", facts.iter().map(row).collect::<String>());
    }

    pub fn table(&mut self, rows: &[Vec<String>]) {
        self.body += "<table>\n";
        for (i, row) in rows.iter().enumerate() {
            let tag = if i == 0 { "th" } else { "td" };
            self.body += &format!(
                "<tr>{}</tr>\n",
                row.iter()
                    .map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)))
                    .collect::<String>()
            );
        }
        self.body += "</table>\n";
    }

    /// It opens at a click on its title.
    pub fn folded_table(&mut self, title: &str, rows: &[Vec<String>]) {
        self.body += &format!("<details><summary>{}</summary>\n", escape(title));
        self.table(rows);
        self.body += "</details>\n";
    }

    pub fn figures(&mut self, figures: impl IntoIterator<Item = Figure>) {
        for figure in figures {
            let (name, caption) = (escape(&figure.name), escape(&figure.caption));
            self.body += &format!(
                "<figure id=\"{name}\">{}<figcaption>{caption} ({name}.svg)</figcaption></figure>\n",
                figure.svg
            );
            self.figures.push(figure);
        }
    }

    pub fn shown(&self) -> &[Figure] {
        &self.figures
    }

    /// Each figure, and then the page, with their names.
    pub fn files(&self) -> Vec<(String, String)> {
        let (Self { title, body, class, .. }, version) = (self, env!("CARGO_PKG_VERSION"));
        let html = format!(
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\
             <title>{title}</title><style>{STYLE}</style></head>\n<body{class}><h1>{title}</h1>\n{body}\
             <footer>Made by tdp {version}. The model and the methods are those of Lamari, Kerfriden, Salman, \
             Yastrebov, Ammar and Forest, <i>A time-discontinuous elasto-plasticity formalism to simulate \
             instantaneous plastic flow bursts</i>.</footer></body></html>\n"
        );
        let figures =
            self.figures.iter().map(|figure| (format!("{}.svg", figure.name), figure.svg.clone()));
        figures.chain([(INDEX.into(), html)]).collect()
    }
}
