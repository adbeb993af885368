use crate::console::print;
use crate::flags::values::positive;
use std::path::PathBuf;
use tdp_base::text::{exact, round};
use tdp_base::{Observer, Result, bail};
use tdp_runs::compare::{Options, differences};

#[derive(clap::Args)]
pub struct Flags {
    /// A run's folder; its time must count the increments, as in the decks of `tdp deck`
    run: PathBuf,
    /// Another run, or a table whose row n has the stress after increment n
    reference: PathBuf,
    /// The reference's stress column, by name or 1-based number [default: found by its name]
    #[arg(long, value_name = "COLUMN")]
    stress: Option<String>,
    /// The first increment to check [default: the first that both have]
    #[arg(long)]
    from: Option<usize>,
    /// The last increment to check [default: the last that both have]
    #[arg(long)]
    to: Option<usize>,
    /// The largest difference that passes
    #[arg(long, default_value_t = 1e-3, value_parser = positive)]
    tolerance: f64,
}

pub fn main(flags: Flags, observer: &Observer) -> Result<()> {
    let Flags { run, reference, stress, from, to, tolerance } = flags;
    let all = differences(&run, &reference, &Options { stress, from, to }, observer)?;
    let (agreeing, rest) = all.split_at(all.iter().take_while(|pair| pair.1 <= tolerance).count());
    if let Some(((first, _), (last, _))) = agreeing.first().zip(agreeing.last()) {
        let (count, largest) =
            (agreeing.len(), agreeing.iter().map(|pair| pair.1).fold(0.0, f64::max));
        print(format!(
            "{count} increments, from {first} to {last}, agree within {}",
            exact(round(largest, 2))
        ));
    }
    match rest.first() {
        Some((increment, difference)) => bail!(
            "at increment {increment} the stresses differ by {}, which is over {}",
            exact(round(*difference, 3)),
            exact(tolerance)
        ),
        None => Ok(()),
    }
}
