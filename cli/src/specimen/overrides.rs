//! The flags that overrule what is found.

use super::frame::forward;
use crate::mesh::Point;
use crate::text::{finite, positive};

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Specimen")]
pub struct Overrides {
    /// The axis of the test: x, y, z, or a direction such as 1,1,0 [default: found in the model]
    #[arg(long, value_parser = parse_axis, allow_hyphen_values = true)]
    pub axis: Option<[f64; 3]>,
    /// The gauge's range of the coordinate along the axis [default: the parallel length between the grips]
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], value_parser = finite, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    pub gauge: Option<Vec<f64>>,
    /// The area that the force is divided by [default: the gauge's volume over its length]
    #[arg(long, value_parser = positive, value_name = "AREA")]
    pub section: Option<f64>,
}

impl Overrides {
    pub fn range(&self) -> Option<[f64; 2]> {
        self.gauge.as_ref()?.first_chunk().copied()
    }
}

pub fn parse_axis(text: &str) -> Result<[f64; 3], &'static str> {
    const EXPECTED: &str = "it must be x, y, z, or three numbers between commas, not all 0";
    let direction = match text.to_lowercase().trim_start_matches(['+', '-']) {
        "x" => Point::x(),
        "y" => Point::y(),
        "z" => Point::z(),
        _ => {
            let parts =
                text.split(',').map(finite).collect::<Result<Vec<_>, _>>().or(Err(EXPECTED))?;
            <[f64; 3]>::try_from(parts).or(Err(EXPECTED))?.into()
        }
    };
    (direction.amax() > 0.0)
        .then(|| forward(&(direction / direction.amax())).into())
        .ok_or(EXPECTED)
}
