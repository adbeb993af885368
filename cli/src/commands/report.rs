use crate::folder::Destination;
use crate::report::Report;
use crate::text::print;
use anyhow::Result;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    report: Report,
}

pub fn main(options: &Options) -> Result<()> {
    print(format!("Report: {}", options.report.write(&options.destination)?.display()));
    Ok(())
}
