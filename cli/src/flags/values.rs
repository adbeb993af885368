//! How a flag's value is read.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
pub use tdp_base::text::finite;
use tdp_base::{Choice, Named};

pub fn positive(text: &str) -> Result<f64, &'static str> {
    Some(finite(text)?).filter(|&value| value > 0.0).ok_or("it must be positive")
}

pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values: Vec<f64> = text.split(',').map(finite).collect::<Result<_, _>>()?;
    let count = if N == 2 { "two" } else { "three" };
    values.try_into().map_err(|_| format!("it must be {count} numbers, with commas between"))
}

pub fn choice<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let offer = |Named { names, help, .. }: &Named<T>| {
        let value = PossibleValue::new(names[0]).aliases(names[1..].iter().copied());
        if help.is_empty() { value } else { value.help(*help) }
    };
    PossibleValuesParser::new(T::ALL.iter().map(offer))
        .try_map(|name| T::named(&name).ok_or("there is no such choice"))
}
