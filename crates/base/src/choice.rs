//! Options that take one of a few words, which are the same for the command and for Python.

pub struct Named<T> {
    pub value: T,
    /// Its own, and then any others.
    pub names: &'static [&'static str],
    pub help: &'static str,
}

pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &[Named<Self>];

    fn name(self) -> &'static str {
        Self::ALL.iter().find(|own| own.value == self).map_or("", |own| own.names[0])
    }

    /// In any letter case.
    fn named(name: &str) -> Option<Self> {
        let is_it = |own: &&Named<Self>| own.names.iter().any(|own| own.eq_ignore_ascii_case(name));
        Self::ALL.iter().find(is_it).map(|own| own.value)
    }
}

/// Declares an enum that is a [`Choice`]. Each variant's comment is its help.
#[macro_export]
macro_rules! choices {
    (
        $(#[$attribute:meta])*
        pub enum $type:ident { $($(#[doc = $help:literal])? $variant:ident = $($name:literal)|+,)+ }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        $(#[$attribute])*
        pub enum $type { $($(#[doc = $help])? $variant,)+ }

        impl $crate::Choice for $type {
            const ALL: &[$crate::Named<Self>] = &[$($crate::Named {
                value: Self::$variant,
                names: &[$($name),+],
                help: concat!($($help)?).trim_ascii(),
            }),+];
        }
    };
}
