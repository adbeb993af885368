//! Keeps a result folder for a solver in another process, which sends a line of JSON for each
//! request, and reads a line for each answer: `{"ok": …}` or `{"error": "…"}`.

use crate::interrupt;
use crate::results::guest::{Guest, Request};
use anyhow::Result;
use serde_json::json;
use std::io::{self, Write};

pub fn main() -> Result<()> {
    // Ctrl-C reaches this process too, which must outlast the solver's last checkpoint.
    interrupt::catch();
    let mut guest = Guest::default();
    for line in io::stdin().lines().map_while(Result::ok) {
        let answer = serde_json::from_str::<Request>(&line)
            .map_err(Into::into)
            .and_then(|request| guest.serve(request));
        let answer = answer.map_or_else(
            |error| json!({ "error": format!("{error:#}") }),
            |ok| json!({ "ok": ok }),
        );
        if writeln!(io::stdout(), "{answer}").is_err() {
            break;
        }
    }
    guest.leave()
}
