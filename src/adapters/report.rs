//! Messages for hosts that take no status: each once a process, without a lock or an allocation.

use crate::Error;
use std::fmt::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The topics already reported. No result depends on it.
static REPORTED: [AtomicU64; 128] = [const { AtomicU64::new(0) }; 128];

/// Text written into a fixed buffer, cut off where that ends.
pub struct Text<'a> {
    buffer: &'a mut [u8],
    pub length: usize,
}

impl<'a> Text<'a> {
    pub fn new(buffer: &'a mut [u8], text: fmt::Arguments) -> Self {
        let mut this = Self { buffer, length: 0 };
        let _ = this.write_fmt(text);
        this
    }
}

impl Write for Text<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for (slot, byte) in self.buffer[self.length..].iter_mut().zip(text.bytes()) {
            *slot = byte;
            self.length += 1;
        }
        Ok(())
    }
}

/// The element and integration point, if the host tells them.
#[derive(Clone, Copy)]
pub struct Place(pub Option<(i32, i32)>);

impl Place {
    /// # Safety
    /// Both are null or readable.
    pub unsafe fn read(element: *const i32, point: *const i32) -> Self {
        use super::boundary::read;
        // SAFETY: the caller's contract.
        Self(unsafe { read(element, "NOEL").ok().zip(read(point, "NPT").ok()) })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |(element, point)| {
            write!(f, " (first at element {element}, point {point})")
        })
    }
}

#[cold]
pub fn error(error: &Error, place: Place) {
    let subject = match *error {
        Error::Constant { name, .. } | Error::Argument { name, .. } | Error::NullPointer(name) => {
            name
        }
        Error::MissingConstants { what, .. } | Error::Unsupported(what) => what,
        _ => "",
    };
    once(error.status(), subject, format_args!("tdp: error: {error}{place}\n"));
}

#[cold]
pub fn warning(topic: &str, text: fmt::Arguments) {
    once(0, topic, format_args!("tdp: warning: {text}\n"));
}

fn once(kind: i32, subject: &str, text: fmt::Arguments) {
    // FNV-1a, made odd because 0 marks a free slot.
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let topic = subject.bytes().fold(step(0xcbf2_9ce4_8422_2325, kind as u8), step) | 1;
    for slot in &REPORTED {
        let held = match slot.load(Relaxed) {
            0 => slot.compare_exchange(0, topic, Relaxed, Relaxed),
            held => Err(held),
        };
        match held {
            Ok(_) => return print(text),
            Err(held) if held == topic => return,
            Err(_) => {}
        }
    }
}

fn print(text: fmt::Arguments) {
    let mut buffer = [0; 512];
    let length = Text::new(&mut buffer, text).length;
    // SAFETY: the buffer holds `length` bytes. Rust's own stderr would take a lock.
    unsafe { libc::write(2, buffer.as_ptr().cast(), length as _) };
}
