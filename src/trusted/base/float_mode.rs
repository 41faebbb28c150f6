//! The processor's floating-point mode, which every enclosure relies on.
//!
//! Each thread has a mode of its own, and inherits it from the thread that starts it. Other code in the process
//! can change it: merely loading a library that was built with `-ffast-math` makes subnormal numbers count as 0.
//! Only `unsafe` code can set the mode, so we test it, by three additions whose results tell the modes apart.

use std::hint::black_box;

use super::{Error, Result};

/// Refuses a call from a thread whose mode is not the standard one. Each entry point starts with this.
pub fn check() -> Result<()> {
    let Some(fault) = fault() else { return Ok(()) };
    Err(Error::new(format!("this thread {fault}, so no enclosure can be trusted"))
        .help("a library that was built with `-ffast-math`, or a call of `fesetround`, changes the mode")
        .help("run without that library, or call `fesetenv(FE_DFL_ENV)` on this thread first"))
}

/// Stands in each step that makes evidence, for a thread that has passed no [`check`] or has changed since.
#[inline]
pub fn assert_standard() {
    if let Some(fault) = fault() {
        panic!("the checker cannot run on a thread that {fault}");
    }
}

#[inline]
fn fault() -> Option<&'static str> {
    // The compiler would work the sums out in the standard mode. Floats are compared by their bits, since a
    // comparison may also take a subnormal number for 0.
    let sum = |a: f64, b: f64| (black_box(a) + black_box(b)).to_bits();

    // This is 0 whether subnormal arguments or subnormal results are flushed.
    let least = f64::from_bits(1);
    if sum(least, least) != 2 {
        return Some("flushes subnormal numbers to zero");
    }
    // Every other direction rounds both sums to the same neighbour.
    let one = 1f64.to_bits();
    if sum(1.0, 0.25 * f64::EPSILON) != one || sum(1.0, 0.75 * f64::EPSILON) != one + 1 {
        return Some("does not round to the nearest float");
    }
    None
}
