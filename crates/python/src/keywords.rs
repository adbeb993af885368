//! A call's keywords, each of which must be taken by some option.

use crate::errors::InputError;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyString};
use std::cell::RefCell;
use std::path::PathBuf;
use tdp_base::Choice;
use tdp_curves::table::units::Size;
use tdp_specimen::detection::{axis_along, parse_axis};

type Object<'py> = Bound<'py, PyAny>;
/// The error says what it must be.
type Read<T> = Result<T, String>;

pub struct Keywords<'py> {
    left: Bound<'py, PyDict>,
    /// Every name that an option has asked for.
    known: RefCell<Vec<&'static str>>,
}

impl<'py> Keywords<'py> {
    /// Reads some options from them, and refuses any keyword that is left.
    pub fn read<T>(
        given: &Bound<'py, PyDict>,
        options: impl FnOnce(&Self) -> PyResult<T>,
    ) -> PyResult<T> {
        let keywords = Self { left: given.copy()?, known: RefCell::default() };
        let options = options(&keywords)?;
        let Some((name, _)) = keywords.left.iter().next() else { return Ok(options) };
        let known = keywords.known.take().join(", ");
        Err(PyTypeError::new_err(format!(
            "unexpected keyword argument '{name}'; this call takes {known}"
        )))
    }

    /// `None` counts as not given.
    pub fn take_as<T>(
        &self,
        name: &'static str,
        read: fn(&Object) -> Read<T>,
    ) -> PyResult<Option<T>> {
        self.known.borrow_mut().push(name);
        let Some(value) = self.left.get_item(name)? else { return Ok(None) };
        self.left.del_item(name)?;
        let refusal = |why| InputError::new_err(format!("{name} is {value:?}; {why}"));
        (!value.is_none()).then(|| read(&value)).transpose().map_err(refusal)
    }

    pub fn take<T: Value>(&self, name: &'static str) -> PyResult<Option<T>> {
        self.take_as(name, T::read)
    }

    /// For a flag that has a second name.
    pub fn rename(&self, other: &str, name: &str) -> PyResult<()> {
        let Some(value) = self.left.get_item(other)? else { return Ok(()) };
        if self.left.contains(name)? {
            return Err(PyTypeError::new_err(format!(
                "{other} is another name for {name}; give one"
            )));
        }
        self.left.del_item(other).and(self.left.set_item(name, value))
    }
}

pub trait Value: Sized {
    fn read(value: &Object) -> Read<Self>;
}

macro_rules! values {
    ($($type:ty: $what:literal),*) => {$(
        impl Value for $type {
            fn read(value: &Object) -> Read<Self> {
                // To Python, True is also 1.
                let is_switch = value.is_instance_of::<PyBool>();
                value.extract().ok().filter(|_| !is_switch).ok_or(concat!("it must be ", $what).into())
            }
        }
    )*};
}
values!(
    f64: "a number",
    u16: "a whole number from 0 to 65535",
    u32: "a whole number, and not negative",
    u64: "a whole number, and not negative",
    usize: "a whole number, and not negative"
);

/// A shell would have replaced `~` before the command saw it.
impl Value for PathBuf {
    fn read(value: &Object) -> Read<Self> {
        let expanded =
            value.py().import("os.path").and_then(|os| os.call_method1("expanduser", (value,)));
        // A run says so when its folder has changed.
        expanded.and_then(|path| path.extract()).map_err(|why| format!("it must be a path ({why})"))
    }
}

impl Value for bool {
    fn read(value: &Object) -> Read<Self> {
        value.extract().or(Err("it must be True or False".into()))
    }
}

/// A column or a sheet, by name or by number.
impl Value for String {
    fn read(value: &Object) -> Read<Self> {
        let number = || usize::read(value).map(|number| number.to_string());
        value
            .extract()
            .or_else(|_| number())
            .or(Err("it must be a name, or a number from 1".into()))
    }
}

impl<T: Value> Value for Option<T> {
    fn read(value: &Object) -> Read<Self> {
        T::read(value).map(Some)
    }
}

/// One item alone is a list too.
impl<T: Value> Value for Vec<T> {
    fn read(value: &Object) -> Read<Self> {
        let all = items(value).and_then(|all| all.iter().map(T::read).collect::<Read<_>>().ok());
        let one = || T::read(value).map(|one| vec![one]).map_err(|why| why + ", or a list of such");
        all.map_or_else(one, Ok)
    }
}

impl<const N: usize> Value for [f64; N] {
    fn read(value: &Object) -> Read<Self> {
        let numbers =
            items(value).and_then(|all| all.iter().map(f64::read).collect::<Read<Vec<_>>>().ok());
        numbers.and_then(|all| all.try_into().ok()).ok_or(format!("it must be {N} numbers"))
    }
}

fn items<'py>(value: &Object<'py>) -> Option<Vec<Object<'py>>> {
    let is_text = value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>();
    value.try_iter().ok().filter(|_| !is_text)?.collect::<PyResult<_>>().ok()
}

pub fn choice<T: Choice>(value: &Object) -> Read<T> {
    let names = Vec::from_iter(T::ALL.iter().map(|own| own.names[0])).join(", ");
    let name = value.extract::<String>().ok();
    name.and_then(|name| T::named(&name.replace('_', "-")))
        .ok_or(format!("it must be one of {names}"))
}

pub fn axis(value: &Object) -> Read<[f64; 3]> {
    Ok(match value.extract::<String>() {
        Ok(name) => parse_axis(&name)?,
        Err(_) => axis_along(Value::read(value)?)?,
    })
}

pub fn length(value: &Object) -> Read<Size> {
    size(value, Size::length)
}

pub fn area(value: &Object) -> Read<Size> {
    size(value, Size::area)
}

/// A number, or a text with a unit.
fn size(value: &Object, parse: fn(&str) -> Result<Size, &'static str>) -> Read<Size> {
    let plain = f64::read(value).ok().and_then(Size::plain);
    Ok(plain.map_or_else(|| parse(&value.extract::<String>().unwrap_or_default()), Ok)?)
}
