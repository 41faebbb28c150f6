//! Numbers as a few digits, rounded in one direction.

use dashu_int::IBig;

use crate::base::exact::{self, Exact};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Towards {
    Down,
    Up,
}

/// At most so many significant digits, rounded in one direction.
pub fn rounded(x: f64, digits: usize, towards: Towards) -> String {
    match Exact::try_from(x) {
        Ok(exact) => rounded_exact(&exact, digits, towards),
        Err(_) => x.to_string(),
    }
}

pub fn rounded_exact(x: &Exact, digits: usize, towards: Towards) -> String {
    if x.is_zero() {
        return "0".to_owned();
    }
    let power = |exponent: isize| {
        let size = Exact::from(IBig::from(10u8).pow(exponent.unsigned_abs()));
        if exponent < 0 { Exact::ONE / size } else { size }
    };
    let length = |whole: String| whole.trim_start_matches('-').len() as isize;
    let guess = length(x.numerator().to_string()) - length(x.denominator().to_string());
    let exponent = if (x / power(guess)).trunc().is_zero() { guess - 1 } else { guess };
    let unit = power(exponent + 1 - digits as isize);
    let units = x / &unit;
    let near = Exact::from(if towards == Towards::Down { units.floor() } else { units.ceil() }) * unit;
    match exponent {
        -6..12 => exact::format(&near),
        _ => format!("{}e{exponent}", exact::format(&(near / power(exponent)))),
    }
}
